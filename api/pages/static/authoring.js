// Renews the editor's check and preview while the author types. The page works without this file.
const form = document.getElementById("editor");
const [text, check, variant, place] = ["text", "check", "variant", "place"].map((id) =>
  document.getElementById(id),
);
const PAUSE = 600;
let timer, running, again, leaving;

function say(words) {
  const line = Object.assign(document.createElement("p"), { textContent: words });
  check.replaceChildren(check.querySelector("h2"), line);
}

function show(page) {
  const [newCheck, newVariant] = ["check", "variant"].map((id) => page.getElementById(id));
  check.replaceChildren(...newCheck.childNodes);
  // Half-typed text seldom loads, and the page would jump if the preview went with it.
  const shown = newVariant.childElementCount > 0;
  if (shown) variant.replaceChildren(...newVariant.childNodes);
  variant.classList.toggle("outdated", !shown);
  offerLine();
}

// Kept in this page's entry in the history, the text survives a reload, or Back from an error page.
function remember() {
  history.replaceState({ text: text.value, replaces: form.elements.replaces.value }, "");
}

// One request at a time, since each takes a turn at the server's few checkers.
async function renew() {
  clearTimeout(timer);
  if (history.state || isUnsaved()) remember();
  if (running) return void (again = true);
  running = true;
  check.setAttribute("aria-busy", "true");
  try {
    const body = new FormData(form);
    const reply = await fetch(form.dataset.preview, { method: "POST", body, redirect: "manual" });
    if (reply.ok) show(new DOMParser().parseFromString(await reply.text(), "text/html"));
    else if ([0, 401, 403].includes(reply.status)) say("Your sign-in has ended. Press Save to carry on: your text is kept.");
    else say("The check did not run. Your text is still here; press Preview to try again.");
  } catch {
    say("The server cannot be reached. Your text is still here; press Preview to try again.");
  }
  running = false;
  if (again) {
    again = false;
    return renew();
  }
  check.removeAttribute("aria-busy");
}

// A textarea shows no line numbers, so an error that names a line offers to go there.
function offerLine() {
  const problem = check.querySelector(".problems li");
  const line = Number(problem?.textContent.match(/\bline (\d+)/)?.[1]);
  if (!line) return;
  const button = document.createElement("button");
  Object.assign(button, { type: "button", className: "button small", textContent: `Go to line ${line}` });
  button.addEventListener("click", () => {
    const lines = text.value.split("\n");
    const start = lines.slice(0, line - 1).reduce((sum, each) => sum + each.length + 1, 0);
    // Browsers scroll to the caret on focus, but not to a selection.
    text.setSelectionRange(start, start);
    text.focus();
    text.setSelectionRange(start, start + (lines[line - 1]?.length ?? 0));
    showPlace();
  });
  problem.append(" ", button);
}

const isUnsaved = () => "unsaved" in form.dataset || text.value !== text.defaultValue;

function showPlace() {
  const line = text.value.slice(0, text.selectionStart).split("\n").length;
  place.textContent = `${isUnsaved() ? "Not saved · " : ""}Line ${line}`;
}

text.addEventListener("input", () => {
  leaving = false;
  clearTimeout(timer);
  timer = setTimeout(renew, PAUSE);
});
for (const kind of ["input", "keyup", "click"]) text.addEventListener(kind, showPlace);
for (const select of form.querySelectorAll("select")) select.addEventListener("change", renew);

form.addEventListener("submit", (event) => {
  const action = event.submitter?.value;
  remember();
  leaving = true;
  // A download leaves the page where it is.
  if (action === "download") setTimeout(() => (leaving = false), 1000);
  if (action !== "preview" && action !== "deal") return;
  event.preventDefault();
  leaving = false;
  if (action === "deal") form.elements.seed.value = Number(form.elements.seed.value) + 1;
  renew();
});
addEventListener("beforeunload", (event) => {
  if (isUnsaved() && !leaving) event.preventDefault();
});

const returning = performance.getEntriesByType("navigation")[0]?.type !== "navigate";
const restored = returning && history.state && history.state.text !== text.defaultValue;
if (restored) ({ text: text.value, replaces: form.elements.replaces.value } = history.state);
showPlace();
if ("checked" in check.dataset && !restored) offerLine();
else renew();
