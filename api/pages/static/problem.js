// The problem page: shows how each answer is read, and saves drafts.
// Without this file the same things take a button press.
const PAUSE_MS = 350;
const RETRY_MS = 5000;
const sheet = document.querySelector("form[data-read]");

// What the server does not have yet is kept in the browser, which may refuse to store it.
const unsent = {
  load() {
    try { return JSON.parse(localStorage.getItem(sheet.dataset.draft)); } catch { return null; }
  },
  keep(copy) {
    try {
      if (copy) localStorage.setItem(sheet.dataset.draft, JSON.stringify(copy));
      else localStorage.removeItem(sheet.dataset.draft);
      return true;
    } catch { return false; }
  },
};

function answers() {
  return Object.fromEntries([...new FormData(sheet)].filter(([name]) => name.startsWith("answer.")));
}

function showReadings(readings) {
  for (const line of sheet.querySelectorAll("[data-reading]")) {
    const { readable, text } = readings[line.dataset.reading] ?? { readable: true, text: "" };
    const words = text && (readable ? `Read as ${text}` : text);
    if (line.textContent !== words) line.textContent = words;
    line.classList.toggle("unreadable", !readable);
    sheet.elements[`answer.${line.dataset.reading}`].setAttribute("aria-invalid", !readable);
  }
}

function watchAnswers() {
  const drafts = "draft" in sheet.dataset;
  const status = document.getElementById("saving");
  const signIn = document.getElementById("sign-in-again");
  let saved = answers();
  let timer;
  let sending = false;
  let changed = false;
  let kept = true;

  function report(words, failed = false) {
    if (!drafts) return;
    status.textContent = words;
    status.classList.toggle("failed", failed);
  }

  // One request at a time, so that an older draft never lands after a newer one.
  async function send() {
    clearTimeout(timer);
    if (sending || !changed) return;
    [sending, changed] = [true, false];
    const sent = answers();
    const body = new URLSearchParams(new FormData(sheet));
    let wait = 0;
    let expired = false;
    try {
      const reply = await fetch(sheet.dataset.read, { method: "POST", body, keepalive: true });
      expired = reply.status === 401 || reply.status === 403;
      if (!reply.ok) throw new Error(reply.statusText);
      const readings = await reply.json();
      saved = sent;
      if (drafts) kept = unsent.keep(changed && { saved, typed: answers() });
      if (!changed) {
        showReadings(readings);
        report("Draft saved");
      }
    } catch {
      const where = kept ? "Your answers are kept on this device." : "Keep this page open.";
      report(`${expired ? "Your sign-in has expired." : "Not saved yet."} ${where}`, true);
      [changed, wait] = [true, RETRY_MS];
    }
    if (signIn) signIn.hidden = !expired;
    sending = false;
    if (changed && !expired) timer = setTimeout(send, wait);
  }

  function edited() {
    changed = true;
    if (drafts) kept = unsent.keep({ saved, typed: answers() });
    clearTimeout(timer);
    timer = setTimeout(send, PAUSE_MS);
  }

  // A box that was changed elsewhere since this copy was made keeps that newer text.
  function restore(copy) {
    for (const [name, text] of Object.entries(copy.typed)) {
      const box = sheet.elements[name];
      if (box && (saved[name] ?? "") === (copy.saved[name] ?? "")) box.value = text;
    }
    edited();
  }

  sheet.addEventListener("input", (event) => {
    edited();
    if (!status?.classList.contains("failed")) report("Saving…");
    // A verdict is about the answer that was submitted, and not about this new one.
    event.target.closest(".step")?.classList.add("edited");
  });
  sheet.addEventListener("submit", () => {
    clearTimeout(timer);
    changed = false;
  });
  addEventListener("pagehide", send);
  addEventListener("online", send);
  document.addEventListener("visibilitychange", send);
  const copy = drafts && unsent.load();
  if (copy) restore(copy);
}

// Enter would spend an attempt on a half-filled sheet, so it moves on to the next step.
function enterMovesOn(event) {
  if (event.key !== "Enter" || event.isComposing || !event.target.matches(".step input")) return;
  event.preventDefault();
  const step = event.target.closest(".step").nextElementSibling;
  const next = step?.querySelector("input:checked") ?? step?.querySelector("input");
  (next ?? sheet.querySelector("button.primary"))?.focus();
}

if (sheet) {
  for (const button of sheet.querySelectorAll(".without-script")) button.remove();
  sheet.addEventListener("keydown", enterMovesOn);
  watchAnswers();
}
document.querySelector("[data-announce]")?.focus();
