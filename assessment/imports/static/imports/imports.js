// Importing uses the choices that were last previewed, so a change on the page must be previewed first.
document.getElementById("reading")?.addEventListener("change", () => {
  const save = document.getElementById("save");
  if (save) {
    save.disabled = true;
    save.textContent = "Update the preview first";
  }
});
