// Reading and writing JSON by a path, which is an array of keys and indices.

export function isObject(value) {
  return typeof value === "object" && value !== null && !Array.isArray(value);
}

/** An object's own member. A key from a link, such as "constructor", never reaches the prototype. */
export function own(object, key) {
  return typeof object === "object" && object !== null && Object.hasOwn(object, key) ? object[key] : undefined;
}

export function valueAt(root, path) {
  return path.reduce(own, root) ?? undefined;
}

/** Set a value, making the objects that lead to it. `undefined` removes it. */
export function setAt(root, [key, ...rest], value) {
  if (rest.length) {
    const fits = typeof rest[0] === "number" ? Array.isArray : isObject;
    if (!fits(own(root, key))) root[key] = typeof rest[0] === "number" ? [] : {};
    setAt(root[key], rest, value);
  } else if (value === undefined) delete root[key];
  else root[key] = value;
}

/** The JSON Pointer (RFC 6901) to a path. */
export function pointerTo(path) {
  return path.map((key) => `/${String(key).replaceAll("~", "~0").replaceAll("/", "~1")}`).join("");
}
