// Drawing a strut-and-tie model. This sends each stroke in mm; the server snaps it and changes the form.
(() => {
  "use strict";
  const CLICK_PX = 5;
  let tool = "";
  let stroke = null; // The board's name and the first point, from the press until the stroke ends.

  const toolOf = (board) => board.parentElement.querySelector(`.ed-toolbox [value="${tool}"]`);

  function showTools() {
    for (const box of document.querySelectorAll(".ed-toolbox")) {
      box.hidden = false;
      for (const button of box.querySelectorAll("[data-hint]")) {
        button.setAttribute("aria-pressed", String(button.value === tool));
        if (button.value === tool) box.querySelector("p").textContent = button.dataset.hint;
      }
      if (!tool) box.querySelector("p").textContent = "Choose a tool to draw.";
      box.parentElement.classList.toggle("ed-is-drawing", Boolean(tool));
    }
  }

  function pointOf(board, event) {
    const toDrawing = board.firstElementChild.getScreenCTM().inverse();
    const { x, y } = new DOMPoint(event.clientX, event.clientY).matrixTransform(toDrawing);
    const [left, top, size] = board.dataset.frame.split(" ").map(Number);
    return { x, y, mm: [left + x * size, top - y * size].map(Math.round), screen: [event.clientX, event.clientY] };
  }

  function cancel() {
    stroke = null;
    document.querySelector(".ed-rubber")?.remove();
  }

  function on(name, handler) {
    document.addEventListener(name, (event) => {
      const board = event.target.closest?.("[data-board]");
      if (board && tool && event.isPrimary) handler(board, pointOf(board, event), event);
    });
  }

  on("pointerdown", (board, point, event) => {
    if (event.button) return;
    event.preventDefault();
    if (stroke?.name !== board.dataset.board) stroke = { name: board.dataset.board, from: point };
  });
  on("pointermove", (board, point) => {
    if (stroke?.name !== board.dataset.board || !("two" in toolOf(board).dataset)) return;
    const svg = board.firstElementChild;
    const line = svg.querySelector(".ed-rubber") ?? svg.appendChild(document.createElementNS(svg.namespaceURI, "path"));
    line.setAttribute("class", "ed-rubber");
    line.setAttribute("d", `M${stroke.from.x} ${stroke.from.y}L${point.x} ${point.y}`);
  });
  on("pointerup", (board, point) => {
    if (stroke?.name !== board.dataset.board) return;
    const { from } = stroke;
    const moved = Math.hypot(point.screen[0] - from.screen[0], point.screen[1] - from.screen[1]) > CLICK_PX;
    // A click begins a stroke that needs two points, and the next click ends it.
    if (!moved && "two" in toolOf(board).dataset && !stroke.begun) return void (stroke.begun = true);
    cancel();
    const detail = `draw:${board.dataset.board}:${tool}:${[...from.mm, ...point.mm]}`;
    board.dispatchEvent(new CustomEvent("editor:command", { bubbles: true, detail }));
  });

  document.addEventListener("pointerup", (event) => event.target.closest?.("[data-board]") || cancel());
  document.addEventListener("pointercancel", cancel);
  document.addEventListener("keydown", (event) => event.key === "Escape" && cancel());
  document.addEventListener("click", (event) => {
    const button = event.target.closest(".ed-toolbox [data-hint]");
    if (!button) return;
    tool = button.value === tool ? "" : button.value;
    showTools();
  });
  // This runs before the editor's own handler, which restores the scroll and so needs the tools in place.
  document.addEventListener("htmx:afterSwap", showTools, true);
  document.addEventListener("DOMContentLoaded", showTools);
})();
