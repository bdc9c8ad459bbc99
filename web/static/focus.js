// @ts-check
// Keeps the keyboard's place when the server sends part of the page, or all of it, again.

const placeKey = "wattfront-focus";

/** Whether anything had the focus before the swap that is under way. */
let hadFocus = false;

/** The selector of the rows that a menu has asked for one more of, until that comes. */
let awaitedRows = "";

/** @param {Element | null | undefined} element */
function focusInPlace(element) {
  if (element instanceof HTMLElement) element.focus({ preventScroll: true });
}

// A menu that adds a row would add one for each arrow key, so those open its list instead.
document.addEventListener("keydown", (event) => {
  const menu = event.target;
  if (!(menu instanceof HTMLSelectElement) || !menu.dataset.adds) return;

  if (event.key.startsWith("Arrow") && "showPicker" in menu) {
    event.preventDefault();
    menu.showPicker();
  }
});

document.addEventListener("htmx:before:swap", () => {
  hadFocus = document.activeElement !== document.body;
});

document.addEventListener("change", (event) => {
  if (event.target instanceof HTMLElement) awaitedRows = event.target.dataset.adds ?? "";
});

document.addEventListener("htmx:after:swap", () => {
  if (awaitedRows) {
    const added = [...document.querySelectorAll(awaitedRows)].at(-1);

    focusInPlace(added?.querySelector("select, input:not([type=hidden])"));
    awaitedRows = "";
  } else if (hadFocus && document.activeElement === document.body) {
    focusInPlace(document.getElementById("point") ?? document.getElementById("main"));
  }
});

document.addEventListener("htmx:after:request", (event) => {
  if (!(event instanceof CustomEvent)) return;

  /** @type {Headers} */
  const headers = event.detail.ctx.response.headers;

  if (headers.has("HX-Refresh")) sessionStorage.setItem(placeKey, document.activeElement?.id ?? "");
});

focusInPlace(document.getElementById(sessionStorage.getItem(placeKey) ?? ""));
sessionStorage.removeItem(placeKey);
