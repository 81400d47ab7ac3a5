// A table or a field hands in an edit only a moment after it is left. A click that leaves the view
// or makes a file would get there first. So the edit is ended, and the click is made a little later.
if (!window.megablockHoldsClicks) {
  window.megablockHoldsClicks = true;
  const WAIT_MS = 400;
  const HELD_BACK_MS = 250; // for which an edit may still be in its table
  const CLICKABLE = "a, button, [role=tab]";
  const FIELD = "input[type=text]:not([role=combobox]), textarea";
  let lastKeyAt = -Infinity;
  let held = null;
  let typedIn = null;

  const openCell = () => document.querySelector("#portal :is(textarea, input)");

  function clickAgain(target) {
    // The page may have been drawn anew meanwhile.
    const isAlike = (other) => other.textContent === target.textContent && other.offsetParent;
    const own = target.isConnected ? target : [...document.querySelectorAll(CLICKABLE)].find(isAlike);
    own?.click();
  }

  function pressed(event) {
    held = null;
    const target = event.target.closest?.(CLICKABLE);
    const cell = openCell();
    if (!target || event.button !== 0 || target.closest("#portal, [data-testid=stDataFrame]")) return;
    const leavesAField = typedIn === document.activeElement && !target.closest("[data-testid=stForm]");
    if (!cell && !leavesAField && performance.now() - lastKeyAt > HELD_BACK_MS) return;
    if (leavesAField && !cell) typedIn.blur();
    cell?.dispatchEvent(new KeyboardEvent("keydown", { key: "Enter", bubbles: true }));
    held = target;
    swallow(event);
  }

  function swallow(event) {
    if (!held || !event.isTrusted) return;
    event.preventDefault();
    event.stopImmediatePropagation();
    // By its words, since the edit may have drawn it anew while the button was down.
    const isOnIt = event.target.closest?.(CLICKABLE)?.textContent === held.textContent;
    if (event.type === "pointerup" && isOnIt) setTimeout(clickAgain, WAIT_MS, held);
    if (event.type === "click") held = null;
  }

  addEventListener("input", (event) => (typedIn = event.target.matches?.(FIELD) ? event.target : null), true);
  addEventListener("pointerdown", pressed, true);
  for (const type of ["mousedown", "pointerup", "mouseup", "click"]) addEventListener(type, swallow, true);
  addEventListener("keydown", (event) => {
    if (event.isTrusted) held = null;
    if (event.key === "Enter" && event.target.matches?.("input")) typedIn = null;
    if (event.target.closest?.("#portal, [data-testid=stDataFrame]")) lastKeyAt = performance.now();
  }, true);
}
