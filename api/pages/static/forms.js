// Small comforts for every page. All of them work without this file.
for (const button of document.querySelectorAll("[data-copy]")) {
  const box = document.getElementById(button.dataset.copy);
  button.hidden = !navigator.clipboard;
  button.addEventListener("click", async () => {
    box.select();
    await navigator.clipboard.writeText(box.value);
    button.textContent = "Copied";
  });
}

for (const select of document.querySelectorAll("select[data-guess-zone]")) {
  const zone = Intl.DateTimeFormat().resolvedOptions().timeZone;
  if ([...select.options].some((option) => option.value === zone)) select.value = zone;
}

document.addEventListener("submit", (event) => {
  const question = event.target.dataset.confirm;
  if (question && !confirm(question)) event.preventDefault();
});

// A page that waits for a job shows itself again once the job is done.
async function awaitJob({ waiting, then }) {
  for (let wait = 150; ; wait = Math.min(wait * 1.5, 4000)) {
    await new Promise((resume) => setTimeout(resume, wait));
    const reply = await fetch(waiting).catch(() => null);
    if (reply?.redirected || (reply?.ok && (await reply.json()).ready)) return location.replace(then);
  }
}
document.querySelectorAll("[data-waiting]").forEach((notice) => awaitJob(notice.dataset));
