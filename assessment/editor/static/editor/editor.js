// The model editor. The server draws the form and the figures; this keeps typing, focus and warnings in step.
(() => {
  "use strict";
  const REDRAW_DELAY_MS = 250;
  const FIELDS = "input:not([type=hidden]), select, textarea";
  const byId = (id) => document.getElementById(id);
  const form = () => byId("editor");
  const all = (selector, within = form()) => [...within.querySelectorAll(selector)];

  let lastDrawn = new Map();
  let unsaved = false;
  let edits = 0; // Rises with every keystroke, so that an answer to an older form can be recognised.
  let pending = null; // The command that the server is working on.
  let waiting = [];
  let view = null; // What was open and focused before the form was replaced.
  let timer = null;
  let pressing = false;

  // Commands

  function send(command, focus = "", origin = document.activeElement) {
    if (pending && pending.command !== "refresh") {
      // Adding moves no row, so the next command still means what it meant. After anything else it may not.
      const keepsMeaning = /^(add:|open:|whole|draw:(?!.*:erase:))/.test(pending.command) || (command === "save" && pending.command !== "save");
      if (keepsMeaning) waiting.push([command, focus]);
      return;
    }
    clearTimeout(timer);
    htmx.trigger(byId("editor-preview"), "htmx:abort");
    pending = { command, focus, origin, edits };
    htmx.trigger(form(), "editor:send");
  }

  function sendAgain() {
    const asked = pending;
    setTimeout(() => {
      if (pending !== asked) return;
      pending = null;
      send(asked.command, asked.focus, asked.origin);
    });
  }

  function redrawSoon() {
    clearTimeout(timer);
    timer = setTimeout(() => pending || htmx.trigger(byId("editor-preview"), "editor:redraw"), REDRAW_DELAY_MS);
  }

  function trouble(message) {
    Object.assign(byId("editor-trouble"), { textContent: message, hidden: !message });
    if (message) all(".ed-figure").forEach((figure) => figure.querySelector("svg") && markStale(figure));
  }

  // Drawings and errors

  function markStale(figure) {
    figure.classList.add("ed-is-stale");
    figure.querySelector(".ed-stale").hidden = false;
  }

  function keepDrawings() {
    const before = lastDrawn;
    lastDrawn = new Map();
    for (const figure of all(".ed-figure")) {
      const picture = figure.querySelector(".ed-picture");
      if (!picture.firstElementChild && before.get(figure.dataset.key)) {
        picture.append(before.get(figure.dataset.key));
        markStale(figure);
      }
      lastDrawn.set(figure.dataset.key, picture.firstElementChild);
    }
  }

  function showFigureOf(field) {
    const strip = form().querySelector(".ed-figures");
    const figure = all(".ed-figure").find((each) => byId(each.dataset.of)?.contains(field));
    const wanted = figure ?? (field.id.match(/^f-(deck|deterioration)/) && strip.firstElementChild);
    if (!wanted) return;
    const [inner, outer] = [wanted.getBoundingClientRect(), strip.getBoundingClientRect()];
    strip.scrollLeft += inner.left - outer.left;
    strip.scrollTop += Math.min(inner.top - outer.top, Math.max(inner.bottom - outer.bottom, 0));
  }

  function markErrors() {
    // A message that appears moves the page, which would spoil a click that has begun.
    if (pressing) return void setTimeout(markErrors, 100);
    const messages = new Map();
    for (const { dataset } of all("#editor-remaining li")) {
      if ("missing" in dataset && !("tried" in form().dataset)) continue;
      messages.set(dataset.field, [...(messages.get(dataset.field) ?? []), dataset.message]);
    }
    for (const error of all(".ed-error")) {
      const field = byId(error.id.replace(/--error$/, ""));
      // A number is often out of range until its last digit, so nothing new is said while it is being typed.
      if (error.hidden && field === document.activeElement) continue;
      const text = (messages.get(field.id) ?? []).join(". ");
      Object.assign(error, { textContent: text, hidden: !text });
      if (field.matches(FIELDS)) field.setAttribute("aria-invalid", String(Boolean(text)));
      if (text) openAround(error);
    }
    const summary = byId("editor-summary");
    if (!summary || summary.contains(document.activeElement)) return;
    const remaining = form().querySelector("#editor-remaining ul");
    summary.hidden = !remaining;
    if (remaining) summary.querySelector("ul").replaceWith(remaining.cloneNode(true));
  }

  function relabel(name) {
    for (const option of all(`option[data-sources~="${name.id}"]`)) {
      const typed = option.dataset.sources.split(" ").map((id) => byId(id)?.value.trim() || option.value);
      option.textContent = [...new Set(typed)].join(", ");
    }
  }

  // A field's own unit would contradict one that is typed in it.
  function showUnit(input) {
    const unit = input.parentElement.querySelector(".ed-unit");
    if (unit) unit.hidden = /[^-+−\d.,\s]/.test(input.value);
  }

  // Focus

  function openAround(element) {
    for (let at = element.closest("details"); at; at = at.parentElement.closest("details")) at.open = true;
  }

  function goTo(target, { enter }) {
    const field = (enter && target.querySelector(FIELDS)) || target;
    openAround(field);
    field.focus({ preventScroll: true });
    field.scrollIntoView({ block: "nearest" });
    if (enter && field.name?.endsWith(".name")) field.select?.();
  }

  function remember() {
    const strip = form().querySelector(".ed-figures");
    view = {
      open: all("details[id]").map((each) => [each.id, each.open]),
      active: document.activeElement,
      scroll: [strip.scrollLeft, strip.scrollTop],
    };
  }

  function restore() {
    for (const [id, open] of view.open) {
      const details = byId(id);
      if (details && (open || !details.querySelector(".ed-error:not([hidden]), #editor-undo"))) details.open = open;
    }
    keepDrawings();
    form().querySelector(".ed-figures").scrollTo(...view.scroll);
    if (!view.active.isConnected) {
      const same = byId(view.active.id) ?? all("button").find((each) => each.value === view.active.value);
      same?.focus({ preventScroll: true });
    }
  }

  // Events

  function on(name, handler) {
    document.addEventListener(name, (event) => form()?.contains(event.target) && handler(event, event.detail));
  }

  on("submit", (event) => {
    event.preventDefault();
    const command = event.submitter?.value ?? "refresh";
    unsaved ||= /^(add|remove|copy|undo)/.test(command);
    send(command === "refresh" && document.activeElement.id === "editor-note" ? "save" : command);
  });
  on("editor:command", (event, command) => {
    unsaved = true;
    send(command);
  });
  on("input", ({ target }) => {
    unsaved = true;
    edits += 1;
    if (target.name.endsWith(".name")) relabel(target);
    showUnit(target);
    redrawSoon();
  });
  on("change", ({ target }) => "reshapes" in target.dataset && send("refresh"));
  on("focusin", ({ target }) => target.closest(".ed-main") && showFigureOf(target));
  on("focusout", ({ target }) => unsaved && target.matches(FIELDS) && redrawSoon());
  on("click", (event) => {
    const link = event.target.closest(".ed-faults a[href^='#']");
    if (!link) return;
    event.preventDefault();
    const id = link.hash.slice(1);
    if (byId(id)) goTo(byId(id), { enter: false });
    else send("whole", id);
  });
  document.addEventListener("pointerdown", () => (pressing = true));
  for (const name of ["pointerup", "pointercancel", "keydown"]) document.addEventListener(name, () => (pressing = false));

  on("htmx:configRequest", (event, request) => {
    if (event.target === form()) request.parameters.do = pending.command;
    // Logging in again in another tab changes the token.
    const token = document.cookie.match(/(?:^|; )csrftoken=([^;]+)/);
    if (token) request.parameters.csrfmiddlewaretoken = token[1];
  });
  on("htmx:beforeOnLoad", (event, { xhr }) => {
    const whole = event.target === form();
    if (xhr.getResponseHeader("HX-Redirect")) return void (unsaved = false);
    if (xhr.status !== 200 || xhr.getResponseHeader("HX-Refresh")) {
      event.preventDefault();
      if (whole) [pending, waiting] = [null, []];
      const loggedOut = [200, 403].includes(xhr.status);
      trouble(
        loggedOut
          ? "You are logged out, or may no longer edit this model. Log in from another tab, then carry on here: your work is still on this page."
          : `The server could not answer (error ${xhr.status}). Your work is still on this page, unsaved.`,
      );
    } else if (whole && pending.edits !== edits) {
      // This answer lacks what has been typed since, so ask again.
      event.preventDefault();
      sendAgain();
    } else {
      trouble("");
      remember();
    }
  });
  on("htmx:sendError", (event) => {
    if (event.target === form()) [pending, waiting] = [null, []];
    trouble("The server cannot be reached. Your work is still on this page, unsaved.");
  });
  on("htmx:afterSwap", (event) => {
    restore();
    if (event.target !== form()) {
      markErrors();
      if (document.activeElement.closest(".ed-main")) showFigureOf(document.activeElement);
      return;
    }
    htmx.process(form());
    all(".ed-input input").forEach(showUnit);
    const { command, focus, origin } = pending;
    const movedOn = command !== "save" && view.active !== origin && view.active.matches(FIELDS);
    const target = byId(focus || form().dataset.focus);
    pending = null;
    if (target && !movedOn) goTo(target, { enter: /^(add|copy|undo|open)/.test(command) });
    if (waiting.length) send(...waiting.shift());
  });

  window.addEventListener("beforeunload", (event) => unsaved && event.preventDefault());
  // Going back to this page after saving finds it as it was left.
  window.addEventListener("pageshow", (event) => event.persisted && ([pending, waiting] = [null, []]));
  document.addEventListener("DOMContentLoaded", () => {
    if (!form()) return;
    unsaved = "unsaved" in form().dataset;
    all(".ed-input input").forEach(showUnit);
    keepDrawings();
  });
})();
