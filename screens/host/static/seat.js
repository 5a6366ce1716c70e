// Sets up the terminal emulator that textual-serve ships, which starts itself from window.onload.

const terminal = document.getElementById("terminal");
const startTerminal = window.onload;

// The largest type at which a screen of this size fits. A character is 0.6 of its size wide, and about 1.35 tall.
function typeToFit(columns, rows) {
  return Math.min(window.innerWidth / columns / 0.6, window.innerHeight / rows / 1.35);
}

// The layout for 120×36 if its type can be read with ease, and otherwise the one for 80×24, however small.
const [SMALLEST_TYPE, EASY_TYPE, LARGEST_TYPE] = [6, 12, 18];
const fitting = Math.max(typeToFit(124, 36), Math.min(EASY_TYPE, typeToFit(86, 25)));
const fontSize = Math.floor(Math.max(SMALLEST_TYPE, Math.min(LARGEST_TYPE, fitting)));

// The emulator keeps its first size of type, so a window that shrinks later may need the page again.
function warnIfTooSmall() {
  document.getElementById("too-small").hidden = typeToFit(76, 21) >= fontSize;
}

warnIfTooSmall();
window.addEventListener("resize", warnIfTooSmall);

terminal.dataset.fontSize = fontSize;
terminal.dataset.sessionWebsocketUrl = new URL("socket", location.href).href.replace(/^http/, "ws");

window.onload = async () => {
  // The emulator would act on options in the address, and it measures its font only once.
  history.replaceState(null, "", location.pathname);
  await document.fonts.load(`${fontSize}px "Roboto Mono"`).catch(() => {});
  startTerminal();
};

// The emulator reports its focus down the socket, so the keyboard is given to it only once that is open.
new MutationObserver(() => terminal.querySelector("textarea").focus()).observe(terminal, { attributeFilter: ["class"] });

// The emulator keeps its socket to itself, but it sends whatever an input method types.
function send(characters) {
  const typed = new InputEvent("input", { data: characters, inputType: "insertText" });
  terminal.querySelector("textarea").dispatchEvent(typed);
}

// What each key types on a US keyboard, for the keys whose code does not end in it.
const US_SYMBOLS = {
  Backquote: "`", Minus: "-", Equal: "=", BracketLeft: "[", BracketRight: "]", Backslash: "\\",
  Semicolon: ";", Quote: "'", Comma: ",", Period: ".", Slash: "/",
};

function baseKey(event) {
  return /^(Key|Digit).$/.test(event.code) ? event.code.at(-1).toLowerCase() : US_SYMBOLS[event.code];
}

function onKeyDown(event) {
  const isOfAnotherAlphabet = /^(?!\p{Script=Latin})[\p{L}\p{M}]$/u.test(event.key);
  const key = (isOfAnotherAlphabet && baseKey(event)) || event.key.toLowerCase();
  if (event.altKey || event.metaKey || event.isComposing) return;
  if (event.ctrlKey && (key === "c" || key === "v")) {
    // The emulator would send these as control characters, and Ctrl+C would leave the floor.
    event.stopPropagation();
    if (key === "c") {
      event.preventDefault();
      document.execCommand("copy");
    }
  } else if (isOfAnotherAlphabet && baseKey(event) && !event.ctrlKey) {
    // A report of the kitty keyboard protocol gives both the letter and the key that typed it.
    event.stopPropagation();
    event.preventDefault();
    const letter = event.key.codePointAt(0);
    send(`\x1b[${letter}::${key.codePointAt(0)};${event.shiftKey ? 2 : 1};${letter}u`);
  }
}

// The host refuses a paste of over 4,000 characters, and says so. A far longer one would close the socket instead.
const LONGEST_PASTE = 4000;

function onPaste(event) {
  event.stopPropagation();
  event.preventDefault();
  const text = event.clipboardData.getData("text/plain").replaceAll("\x1b", "");
  send(`\x1b[200~${[...text].length > LONGEST_PASTE ? " ".repeat(LONGEST_PASTE + 1) : text}\x1b[201~`);
}

const notice = document.getElementById("notice");
const NOTICE_MILLIS = 4000;
let noticeTimer;

function tell(text) {
  notice.textContent = text;
  clearTimeout(noticeTimer);
  noticeTimer = setTimeout(() => notice.replaceChildren(), NOTICE_MILLIS);
}

// The emulator has already copied its selection, if it has one. A plain drag is a click for Floor, and selects nothing.
function onCopy(event) {
  if (event.defaultPrevented) {
    tell("The selected text is copied.");
  } else if (terminal.dataset.newKey) {
    event.clipboardData.setData("text/plain", terminal.dataset.newKey);
    event.preventDefault();
    tell("Your key is copied. Keep it somewhere safe, so that you can come back to your seat.");
  } else {
    tell("Nothing is selected. To select text, hold Shift and drag over it.");
  }
}

terminal.addEventListener("copy", onCopy);
terminal.addEventListener("keydown", onKeyDown, { capture: true });
terminal.addEventListener("paste", onPaste, { capture: true });
