// The steps of an LTI exchange that only a browser can take.

// Asks the LMS's storage frame. Resolves to its reply, or to null if there is none.
function askStorage({ target, origin, key }, subject, value) {
  return new Promise((resolve) => {
    const message_id = `${key}.${subject}`;
    addEventListener("message", (event) => {
      const { data } = event;
      const answers = data?.message_id === message_id && data.subject?.endsWith(".response");
      if (event.origin === origin && answers && !data.error) resolve(data);
    });
    const send = () => {
      try {
        const frame = target === "_parent" ? parent : parent.frames[target];
        // Brightspace has used the specification's draft names.
        for (const prefix of ["", "org.imsglobal."]) {
          frame.postMessage({ subject: prefix + subject, message_id, key, value }, origin);
        }
      } catch {
        // The storage frame may not be there yet.
      }
    };
    send();
    const again = setInterval(send, 400);
    setTimeout(() => {
      clearInterval(again);
      resolve(null);
    }, 15_000);
  });
}

const steps = {
  async store(element) {
    const { secret, onward } = element.dataset;
    // The button comes soon, but a slow LMS's reply is still taken.
    setTimeout(() => {
      element.hidden = true;
      document.getElementById("new-window").hidden = false;
    }, 2000);
    if (await askStorage(element.dataset, "lti.put_data", secret)) location.replace(onward);
  },
  async resume(form) {
    form.elements.secret.value = (await askStorage(form.dataset, "lti.get_data"))?.value ?? "";
    form.submit();
  },
  send(form) {
    form.submit();
  },
  close() {
    (opener ?? parent).postMessage({ subject: "org.imsglobal.lti.close" }, "*");
  },
};

for (const element of document.querySelectorAll("[data-lti]")) steps[element.dataset.lti](element);
