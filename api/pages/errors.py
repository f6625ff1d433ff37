"""The pages that say why there is no page."""

from urllib.parse import quote, urlsplit

from fastapi import Request, Response

from api.pages.rendering import redirect, render
from api.pages.visits import SignedOut

_TITLES = {
    401: "Please sign in",
    403: "That is not allowed",
    404: "There is nothing here",
    409: "That cannot be done now",
    413: "That is too large",
    429: "Please wait a moment",
    500: "Something went wrong on our side",
    503: "Heatgrade is busy",
}
_PLAINER = {"Not Found": "The address may be mistyped, or the page may have been removed."}


def error_page(request: Request, status: int, message: str, title: str = "") -> Response:
    """It holds no form and nothing private, so any site may frame it."""
    framed_by = getattr(request.state, "framed_by", "")
    course = request.path_params.get("course_id", "")
    return render(
        request,
        "error.html",
        status=status,
        frame_ancestors=framed_by or "*",
        title=title or _TITLES.get(status, "That did not work"),
        message=_PLAINER.get(message, message),
        home=f"/courses/{quote(course)}" if framed_by and course else "/",
    )


def ask_to_sign_in(request: Request, error: Exception) -> Response:
    """Send a browser to sign in, without losing any answers that it was sending."""
    assert isinstance(error, SignedOut)
    framed = request.headers.get("sec-fetch-dest") == "iframe"
    if answers := error.form.prefixed("answer."):
        # Sending them again can only refill the sheet: the form carries no CSRF token.
        return render(
            request,
            "accounts/expired.html",
            status=401,
            frame_ancestors="*" if framed else "",
            answers=answers,
            framed=framed,
        )
    if framed:
        message = "Your sign-in has ended. Open the assignment again from your LMS."
        return error_page(request, 401, message)
    if request.method in ("GET", "HEAD"):
        back = f"{request.url.path}?{request.url.query}".rstrip("?")
    else:
        back = urlsplit(request.headers.get("referer", "")).path
    return redirect(None, "/sign-in" if back in ("", "/") else f"/sign-in?next={quote(back)}")
