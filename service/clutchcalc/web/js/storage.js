// What this tab remembers across a reload. Where a browser forbids storage, it lasts until the reload.

const held = new Map();

export function remember(name, value) {
  held.set(name, value);
  try {
    if (value === undefined) sessionStorage.removeItem(`clutchcalc.${name}`);
    else sessionStorage.setItem(`clutchcalc.${name}`, JSON.stringify(value));
  } catch {
    // `held` still has it.
  }
}

export function recall(name) {
  if (held.has(name)) return held.get(name);
  try {
    return JSON.parse(sessionStorage.getItem(`clutchcalc.${name}`)) ?? undefined;
  } catch {
    return undefined;
  }
}
