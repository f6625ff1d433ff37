"""The same students in their browsers: the requests that the problem page makes."""

import asyncio
import re
from urllib.parse import urlencode

import orjson

from api.pages.cookies import SESSION
from gradebook.accounts import sessions
from gradebook.actors import administrator
from gradebook.roster import list_students

_CSRF = re.compile(r'name="csrf" value="(\w+)"')
_WAITING = re.compile(r'data-waiting="([^"]+)" data-then="([^"]+)"')


def sign_in(db, course_id):
    """Each student's session, by their id."""
    with db.write():
        members = list_students(db, administrator("benchmark"), course_id)
        return {one.student: sessions.start(db, member_id=one.id) for one in members}


async def hand_in(client, course_id, student, token):
    """Load the page, post the form, and wait as its script does until it shows the marks."""

    async def fetch(path, form=None):
        headers = f"Cookie: {SESSION}={token}\r\nContent-Type: application/x-www-form-urlencoded"
        method, content = ("POST", urlencode(form).encode()) if form else ("GET", b"")
        return (await client.send(method, path, headers, content)).decode()

    here = f"/courses/{course_id}/problems/{student.problem}"
    form = {f"answer.{step}": text for step, text in student.answers.items()}
    await fetch(here, form | {"csrf": _CSRF.search(await fetch(here))[1]})
    if waiting := _WAITING.search(await fetch(f"{here}?submitted")):
        pause = 0.15
        await asyncio.sleep(pause)
        while not orjson.loads(await fetch(waiting[1]))["ready"]:
            pause = min(pause * 1.5, 4)
            await asyncio.sleep(pause)
        await fetch(waiting[2].partition("#")[0])
