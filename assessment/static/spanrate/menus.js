// On a phone each menu is one line that scrolls, so bring its current entry into view.
for (const link of document.querySelectorAll(".top nav [aria-current], .tabs [aria-current]")) {
  link.parentElement.scrollLeft = link.offsetLeft - (link.parentElement.clientWidth - link.offsetWidth) / 2;
}
