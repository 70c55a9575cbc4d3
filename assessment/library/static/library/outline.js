// What is saved is what was last drawn, so a changed answer must be used first.
document.getElementById("questions")?.addEventListener("change", () => {
  document.getElementById("save")?.setAttribute("disabled", "");
});
