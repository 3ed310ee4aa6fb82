/** The key to the constructors that the spec does not let programs call. */
export const INTERNAL: unique symbol = Symbol('gamepad-node');

export function requireInternal(key: unknown): void {
  if (key !== INTERNAL) throw new TypeError('Illegal constructor');
}

/**
 * Where an object keeps what it shows. Test runners compare and copy enumerable symbols, which they cannot do with private
 * fields, while `Object.keys` stays empty as it is in a browser.
 */
export const STATE: unique symbol = Symbol('state');
export const IDENTITY: unique symbol = Symbol('identity');

type Inspect = (value: unknown, options: object) => string;

/** Gives a class what Web IDL gives an interface (enumerable members, a string tag) and a useful `console.log` and JSON. */
export function shapeAsInterface(constructor: { prototype: object }, name: string, length: number = 0): void {
  const { prototype } = constructor;
  const attributes: string[] = [];
  for (const [member, descriptor] of Object.entries(Object.getOwnPropertyDescriptors(prototype))) {
    if (member !== 'constructor') Object.defineProperty(prototype, member, { enumerable: true });
    if (descriptor.get) attributes.push(member);
  }
  // Bundlers rename classes.
  Object.defineProperty(constructor, 'name', { value: name });
  Object.defineProperty(constructor, 'length', { value: length });
  const isEvent = prototype instanceof Event;
  // Deno 2.8's Event constructor assigns a tag, and throws if the inherited one is read-only.
  const writable = isEvent && 'Deno' in globalThis;
  Object.defineProperty(prototype, Symbol.toStringTag, { value: name, configurable: true, writable });
  const shown = isEvent ? ['type', ...attributes] : attributes;
  function toJSON(this: Record<string, unknown>): object {
    return Object.fromEntries(shown.map((key) => [key, this[key]]));
  }
  Object.defineProperty(prototype, 'toJSON', { value: toJSON, configurable: true, writable: true });
  Object.defineProperty(prototype, Symbol.for('nodejs.util.inspect.custom'), {
    configurable: true,
    // Chai calls this too, with no third argument, and prints whatever it gets back.
    value(this: Record<string, unknown>, depth: number, options: object, inspect?: Inspect): string | object {
      if (depth < 0 || this === prototype) return `[${name}]`;
      return inspect ? `${name} ${inspect(toJSON.call(this), { ...options, depth })}` : toJSON.call(this);
    },
  });
}
