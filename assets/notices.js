// Messages: a lost connection, a refused value, and what a link could not give.
(window.fdtwr ??= {}).notices = (() => {
  const element = (name, text, properties = {}) =>
    Object.assign(document.createElement(name), { textContent: text, ...properties });

  function button(text, action) {
    const made = element("button", text, { className: "button" });
    made.dataset.action = action;
    return made;
  }

  /** Writes only what has changed, or a screen reader would say it again. */
  function say(target, text, ...extras) {
    if ((target.dataset.said ?? "") === text) return;
    target.dataset.said = text;
    target.replaceChildren(...(text ? [text, ...extras] : []));
  }

  function connected(yes) {
    const text = "Disconnected from the server. Your scenario is kept, and the page catches up when it is back.";
    say(document.getElementById("offline"), yes ? "" : text);
    document.body.classList.toggle("offline", !yes);
  }

  function refused(problems) {
    if (!problems.length && !document.body.classList.contains("refused")) return;
    const about = (keys) => problems.filter((problem) => problem.keys.some((key) => keys.includes(key)));
    // At its own field a message needs no key in front.
    const brief = ({ message }) => message.replace(/^\w+: /, "");
    for (const place of document.querySelectorAll("[data-message]")) {
      say(place, about(place.dataset.message.split(" ")).map(brief).join(" "));
    }
    for (const input of document.querySelectorAll("input[data-key]")) {
      input.toggleAttribute("data-refused", about([input.dataset.key]).length > 0);
      input.setAttribute("aria-invalid", input.hasAttribute("data-refused"));
    }
    const text = problems.length ? `Showing the last good result. ${problems[0].message}. ` : "";
    say(document.getElementById("stale"), text, button("Undo", "undo"));
    document.body.classList.toggle("refused", problems.length > 0);
  }

  function leftOut(problems) {
    const box = document.getElementById("notices");
    if (!problems.length) return box.replaceChildren();
    const list = element("ul", "");
    list.append(...problems.map(({ message }) => element("li", message)));
    const banner = element("div", "", { className: "banner" });
    banner.append(element("strong", "Part of this link was left out."), list, button("Dismiss", "dismiss"));
    box.replaceChildren(banner);
  }

  return { connected, refused, leftOut, element };
})();
