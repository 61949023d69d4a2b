// A machine's limiter: one list of every kind that the request's schema has, and then the fields of the chosen kind.

import { h } from "../dom.js";
import { LIMITERS } from "../machine.js";
import { isObject } from "../paths.js";
import { choicesOf } from "../schema.js";
import { messageFor, row } from "./controls.js";
import { members, membersOfChoice, misshapen } from "./groups.js";
import { select } from "./select.js";
import { startingValue } from "./starting-values.js";

/** A field that holds a choice stands for each of its members. */
function kindsIn(holder) {
  const options = holder.fields.filter(({ name }) => choicesOf(holder.schema).includes(name));
  if (options.length) return options.map((member) => ({ holder, member, label: member.label }));
  return [{ holder, label: holder.name === "clutch" ? "Ball clutch" : holder.label }];
}

function fieldsOfKind({ holder, member }) {
  const note = holder.form.notes.get(holder.pointer);
  const tools = holder.form.toolsFor(holder);
  return [
    tools && h("p", { class: "option" }, tools),
    note && h("p", { class: "file-note" }, note),
    member ? membersOfChoice(holder, false, member) : members(holder),
    member && messageFor(member),
  ];
}

/** `request` is the slot that holds the machine. `whenUnset` says what no limiter means, if that is allowed. */
export function limiterFields(request, whenUnset) {
  const { form } = request;
  const holders = request.fields.filter(({ name }) => LIMITERS.includes(name));
  if (!holders.length) return false;
  const kinds = holders.flatMap(kindsIn);
  const chosen = kinds.find(({ holder, member = holder }) => isObject(member.value));
  const pick = (kind) => {
    for (const { member } of kinds) if (member?.value !== undefined) member.putAside();
    for (const holder of holders) holder.putAside();
    if (!kind) return;
    if (request.value.re_engagement === "any") delete request.value.re_engagement; // That is for a design to choose.
    kind.holder.bringBack(kind.member ? {} : startingValue(kind.holder));
    kind.member?.bringBack(startingValue(kind.member));
  };
  const options = [...(whenUnset ? [[undefined, whenUnset]] : []), ...kinds.map((kind) => [kind, kind.label])];
  const pointer = `${request.pointer}/limiter/-`;
  const picker = select(pointer, options, chosen, (kind) => form.reshape(() => pick(kind), pointer));
  picker.setAttribute("aria-label", "Type of limiter");
  const described = chosen ? (chosen.member ?? chosen.holder) : holders[0];
  const others = holders.filter((holder) => holder !== chosen?.holder);
  return h(
    "fieldset",
    { class: "limiter" },
    row({ ...described, pointer }, picker, { label: "Type" }),
    chosen && [fieldsOfKind(chosen), messageFor(chosen.holder)],
    others.map((holder) => (holder.value === undefined ? messageFor(holder) : misshapen(holder))),
  );
}
