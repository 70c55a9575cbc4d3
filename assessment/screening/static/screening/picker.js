// Add a structure that was found by searching to the list of references.
document.addEventListener("click", (event) => {
  const button = event.target.closest("button[data-reference]");
  if (!button) return;
  const list = document.getElementById("id_structures");
  const lines = list.value.split("\n").map((line) => line.trim()).filter(Boolean);
  if (!lines.includes(button.dataset.reference)) lines.push(button.dataset.reference);
  list.value = lines.join("\n");
  list.scrollTop = list.scrollHeight;
  button.textContent = "Added";
});

// Enter in the search box must not send the form, since a screening cannot be taken back.
document.addEventListener("keydown", (event) => {
  if (event.key === "Enter" && event.target.id === "find") event.preventDefault();
});
