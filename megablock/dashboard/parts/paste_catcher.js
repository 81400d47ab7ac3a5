// A table lays pasted cells out from wherever its cursor is, and silently drops what runs over.
// So any paste of several cells is handed to the server instead, which checks that it fits.
export default function ({ setTriggerValue }) {
  function pasted(event) {
    const text = event.clipboardData?.getData("text/plain") ?? "";
    const isOwnField = event.target.closest?.("input, textarea") && !event.target.closest("#portal");
    if (isOwnField || !/[\t\r\n]/.test(text.trim())) return;
    event.preventDefault();
    event.stopImmediatePropagation();
    setTriggerValue("pasted", text);
  }
  window.addEventListener("paste", pasted, true);
  return () => window.removeEventListener("paste", pasted, true);
}
