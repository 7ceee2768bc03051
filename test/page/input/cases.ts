const types =
  "focus blur keydown keypress keyup beforeinput textInput input change click submit invalid close";
const logger = `<script>
  log = [];
  for (const type of "${types}".split(" "))
    addEventListener(type, (event) => {
      if (event.target.id) log.push(type + ":" + event.target.id + (type === "input" ? "=" + (event.target.value ?? event.target.textContent) : ""));
      if (type === "submit") event.preventDefault();
    }, true);
</script>`;

const fill = (value, selector = "#a") => ({ fill: selector, value });
const keys = (...names) => names.map((key) => ({ key }));
const form = (controls) => `<form id=f>${controls}</form>`;

/** `wanted` is the events of the types that it names, in order, or a script and its value. */
function inPage(name, markup, steps, wanted) {
  const named = typeof wanted === "string" && wanted.split(" ").map((entry) => entry.split(":")[0]);
  const [script, returns] = named
    ? [`log.filter((entry) => ${JSON.stringify(named)}.includes(entry.split(":")[0])).join(" ")`, wanted]
    : wanted;
  const body = `<!doctype html><meta charset=utf-8>${logger}${markup}`;
  const routes = { "https://a.example/": { body } };
  return [name, { routes, steps: [{ open: "https://a.example/" }, ...steps, { eval: script, returns }] }];
}

const submits = (count) => ["log.filter((entry) => entry === 'submit:f').length", count];

/** What the user's steps do to a page, as `[name, scenario]`. Each also holds in a real Chromium. */
export const cases = [
  inPage(
    "fill fires change only when the field loses focus",
    "<input id=a value=old><input id=b>",
    [fill("x"), fill("y", "#b")],
    "focus:a beforeinput:a textInput:a input:a=x change:a blur:a focus:b beforeinput:b textInput:b input:b=y",
  ),
  inPage(
    "fill gets past a page's own setter, as React needs",
    "<input id=a><script>sets = 0; Object.defineProperty(a, 'value', { set() { sets++ } })</script>",
    [fill("x")],
    ["[sets, Reflect.get(HTMLInputElement.prototype, 'value', a)]", [0, "x"]],
  ),
  inPage("an empty fill presses Delete", "<input id=a value=old>", [fill("")], "keydown:a input:a= keyup:a"),
  inPage("fill keeps to maxlength", "<input id=a maxlength=3>", [fill("abcd"), ...keys("e")], "input:a=abc"),
  inPage("fill picks a date", "<input id=a type=date>", [fill("2030-02-01")], "input:a=2030-02-01 change:a"),
  inPage("fill edits an element", "<p id=a contenteditable>old</p>", [fill("new")], "focus:a input:a=new"),
  inPage(
    "a click elsewhere ends an edit",
    "<input id=a><p id=p>p",
    [fill("x"), { click: "p" }],
    "change:a blur:a click:p",
  ),
  inPage(
    "Enter submits through the first button",
    form("<input id=a><button id=b>b</button><button>c</button>"),
    [fill("x"), ...keys("Enter")],
    "keydown:a keypress:a change:a click:b submit:f keyup:a",
  ),
  inPage("Enter submits one field alone", form("<input id=a>"), [{ key: "#a", value: "Enter" }], submits(1)),
  inPage("Enter does not submit two", form("<input id=a><input>"), [fill("x"), ...keys("Enter")], submits(0)),
  inPage(
    "Enter does not submit past a disabled button",
    form("<input id=a><button disabled>b</button>"),
    [fill("x"), ...keys("Enter")],
    submits(0),
  ),
  inPage(
    "a field that has been disabled gets no more keys",
    "<form id=f onsubmit='a.disabled = true'><input id=a></form>",
    [fill("x"), ...keys("Enter", "Enter")],
    submits(1),
  ),
  inPage(
    "an invalid control takes the focus",
    form("<input id=a><input id=b required><button>b</button>"),
    [fill("x"), ...keys("Enter")],
    "focus:a invalid:b focus:b",
  ),
  inPage(
    "keys edit at the caret",
    "<input id=a>",
    [fill("ab😀d"), ...keys("ArrowLeft", "Backspace", "Home", "Delete", "Shift+x", "End", "Space", "é")],
    ["a.value", "Xbd é"],
  ),
  inPage(
    "a number is typed through its point",
    "<input id=a type=number>",
    [fill("1"), ...keys(".", "x", "5", "ArrowUp")],
    "input:a=1 input:a=1 input:a=1.5 input:a=2 change:a",
  ),
  inPage(
    "a key that the page cancels types nothing",
    `<input id=a onkeydown="return event.key != 'x'" onkeypress="return event.key != 'y'">`,
    [{ key: "#a", value: "x" }, ...keys("y", "z")],
    "input:a=z",
  ),
  inPage(
    "a shortcut has its modifiers and its codes",
    "<p>p<script>seen = []; onkeydown = onkeypress = (e) => void seen.push([e.key, e.code, e.keyCode, e.ctrlKey].join())</script>",
    keys("Control+;"),
    ["seen", ["Control,ControlLeft,17,true", ";,Semicolon,186,true"]],
  ),
  inPage(
    "Tab goes by tabindex, past what is hidden or disabled, and to one radio button of a group",
    `<input id=a><input hidden><input disabled><input id=b tabindex=1>
     <input type=radio name=r id=c><input type=radio name=r id=d checked><button id=e>e</button>`,
    keys("Tab", "Tab", "Tab", "Tab", "Shift+Tab", "ArrowDown"),
    "focus:b focus:a focus:d focus:e focus:d focus:c change:c",
  ),
  inPage(
    "Space and Enter click a button",
    "<button id=a>a</button>",
    [{ key: "#a", value: "Space" }, ...keys("Enter")],
    "keyup:a click:a click:a keyup:a",
  ),
  inPage(
    "autofocus gives keys a target",
    "<input id=a autofocus>",
    [{ wait: 100 }, ...keys("x")],
    "input:a=x",
  ),
  inPage(
    "keys go to the frame that was last used",
    "<iframe name=inner srcdoc='<input id=a>'></iframe>",
    [{ ...fill("x"), in: "inner" }, ...keys("y")],
    ["inner.a.value", "xy"],
  ),
  inPage(
    "select picks by value or label, and fires nothing for what is picked already",
    "<select id=a><option value=1>one<option value=2>two<option disabled>3<option>4</select>",
    [{ select: "#a", value: "two" }, { select: "#a", value: "2" }, ...keys("ArrowDown")],
    "input:a=2 change:a input:a=4 change:a",
  ),
  inPage(
    "select picks several",
    "<select id=a multiple><option selected>x<option>y<option>z</select>",
    [{ select: "#a", value: ["y", "z"] }],
    ["[...a.selectedOptions].map(({ value }) => value)", ["y", "z"]],
  ),
  inPage(
    "check clicks only when it must",
    "<input type=checkbox id=a>",
    [{ check: "#a" }, { check: "#a" }, { check: "#a", checked: false }],
    "click:a change:a click:a change:a",
  ),
  inPage(
    "check reaches a box that is shrunk out of sight inside its label",
    "<label><input type=checkbox id=a style='position: absolute; width: 1px; height: 1px; margin: -1px; clip-path: inset(50%)'>label</label>",
    [{ check: "label" }],
    "change:a",
  ),
  inPage(
    "check reaches a hidden box through its label",
    "<label id=l for=a>label</label><input type=checkbox id=a hidden>",
    [{ check: "#l" }],
    "click:l click:a change:a",
  ),
  inPage(
    "a label focuses its field",
    "<label for=a>label</label><input id=a>",
    [{ click: "label" }],
    "focus:a",
  ),
];

/** Steps that no user could take, as `[markup, step, message]`. */
export const refusals = [
  ["<button disabled><b>b</b></button>", { click: "b" }, "inside <button>, which has the disabled attribute"],
  ["<fieldset id=s disabled><input></fieldset>", { fill: "input", value: "" }, 'inside <fieldset id="s">'],
  ["<p hidden><a href=/>a</a>", { click: "a" }, "inside <p>, which has the hidden attribute"],
  ["<style>@media (min-width: 9px) { a { display: none } }</style><a>a</a>", { hover: "a" }, "display: none"],
  ["<p style='visibility: hidden'><a>a</a>", { click: "a" }, "inside <p>, which has visibility: hidden"],
  ["<details><a>a</a></details>", { click: "a" }, "inside <details>, which is closed"],
  ["<a style='pointer-events: none'>a</a>", { click: "a" }, "pointer-events: none"],
  ["<p inert><a>a</a>", { click: "a" }, "is inert"],
  ["<a>a</a><dialog id=d></dialog><script>d.showModal()</script>", { click: "a" }, "behind the modal"],
  ["<input readonly>", { fill: "input", value: "x" }, "is read-only"],
  ["<input type=number>", { fill: "input", value: "x" }, "takes a number"],
  ["<input type=date>", { fill: "input", value: "today" }, 'cannot have the value "today"'],
  ["<p>p", { fill: "p", value: "x" }, "takes no text"],
  ["<select><option>post</select>", { select: "select", value: "pots" }, 'did you mean "post"?'],
  ["<select><option>a<option disabled>b</select>", { select: "select", value: "b" }, "disabled or hidden"],
  ["<input type=checkbox onclick='return false'>", { check: "input" }, "the page left it unchecked"],
  ["<input type=radio checked>", { check: "input", checked: false }, "only by checking another"],
  ["<p>p", { key: "p", value: "a" }, "cannot have the focus"],
].map(([body, step, message]) => [
  message,
  { routes: { "https://a.example/": { body } }, steps: [{ open: "https://a.example/" }, step] },
]);
