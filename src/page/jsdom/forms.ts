/**
 * The parser gives a control to the form whose start tag came last, even one that does not contain it, as in
 * `<table><form><tr>`. https://html.spec.whatwg.org/multipage/parsing.html#create-an-element-for-the-token
 */
import { after, type Internal, implementation, load, override } from "./internals.ts";
import { type DomElement, isHTML } from "./nodes.ts";

const { TreeAdapter } = load("jsdom/browser/parser/html.js");
const { isListed } = load("jsdom/living/helpers/form-controls.js");
const { closest } = load("jsdom/living/helpers/traversal.js");

function inSameTree(a: Internal, b: Internal): boolean {
  return a.getRootNode({}) === b.getRootNode({});
}

TreeAdapter.prototype.onElementCreated = (
  element: Internal,
  { intendedParent, formElement: form, isInTemplate }: Internal,
) => {
  if (!form || isInTemplate || !isListed(element) || element.hasAttribute("form")) return;
  // Browsers do this only in a window's own tree, so not for `innerHTML`.
  if (!form.isConnected || form._ownerDocument._hooks === undefined) return;
  if (closest(intendedParent, "form") === form || !inSameTree(intendedParent, form)) return;
  element._parserForm = form;
  (element._ownerDocument._strayControls ??= new Set()).add(element);
};

/** A control that has been parted from its form goes by the tree from then on. */
after(implementation("nodes/Node"), "_remove", ({ _ownerDocument: { _strayControls: controls } }) => {
  for (const control of controls ?? []) {
    if (control._parserForm && inSameTree(control, control._parserForm)) continue;
    control._parserForm = undefined;
    controls.delete(control);
  }
});

after(implementation("nodes/Element"), "_attrModified", (self, name) => {
  if (name === "form") self._parserForm = undefined;
});

// jsdom groups radio buttons by the form that contains them.
const input = implementation("nodes/HTMLInputElement");
const radios: Internal = Object.getOwnPropertyDescriptor(input, "_otherRadioGroupElements");
override(input, {
  get _otherRadioGroupElements() {
    return radios.get.call(this).filter((other: Internal) => other.form === this.form);
  },
});

/** Whether a control holds something other than its default, of a kind that browsers keep in session history. */
export function hasStateToRestore(element: DomElement): boolean {
  const control = element as Internal;
  const autocomplete = control.getAttribute("autocomplete") ?? control.form?.getAttribute("autocomplete");
  if (autocomplete?.toLowerCase() === "off") return false;
  if (isHTML(element, "select")) {
    const options: Internal[] = [...control.options];
    const hasDefault =
      control.hasAttribute("multiple") || options.some((each) => each.hasAttribute("selected"));
    return hasDefault
      ? options.some((each) => each.selected !== each.hasAttribute("selected"))
      : control.selectedIndex > options.findIndex((each) => !each.hasAttribute("disabled"));
  }
  if (/^(checkbox|radio)$/.test(control.type)) return control.checked !== control.hasAttribute("checked");
  const initial = isHTML(element, "textarea") ? control.defaultValue : (control.getAttribute("value") ?? "");
  return control.type !== "password" && control._dirtyValue && control.value !== initial;
}
