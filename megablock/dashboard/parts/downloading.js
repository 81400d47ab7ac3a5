export default function ({ data }) {
  // The file stays on the page for some runs, lest one be drawn over it too soon. It is saved once.
  if (sessionStorage.megablock_saved_file === data.serial) return;
  sessionStorage.megablock_saved_file = data.serial;
  const bytes = Uint8Array.from(atob(data.content), (letter) => letter.charCodeAt(0));
  const url = URL.createObjectURL(new Blob([bytes], { type: "application/octet-stream" }));
  Object.assign(document.createElement("a"), { href: url, download: data.name }).click();
  setTimeout(() => URL.revokeObjectURL(url), 600_000);
}
