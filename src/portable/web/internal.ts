/** The key to the constructors that the spec does not let programs call. */
export const INTERNAL: unique symbol = Symbol('gamepad-node');

export function requireInternal(key: unknown): void {
  if (key !== INTERNAL) throw new TypeError('Illegal constructor');
}

type Inspect = (value: unknown, options: object) => string;

/** Gives a class what Web IDL gives an interface (enumerable members, a string tag) and a useful `console.log`. */
export function shapeAsInterface(constructor: { prototype: object }, name: string): void {
  const { prototype } = constructor;
  const attributes: string[] = [];
  for (const [member, descriptor] of Object.entries(Object.getOwnPropertyDescriptors(prototype))) {
    if (member !== 'constructor') Object.defineProperty(prototype, member, { enumerable: true });
    if (descriptor.get) attributes.push(member);
  }
  // Bundlers rename classes.
  Object.defineProperty(constructor, 'name', { value: name });
  Object.defineProperty(prototype, Symbol.toStringTag, { value: name, configurable: true });
  Object.defineProperty(prototype, Symbol.for('nodejs.util.inspect.custom'), {
    configurable: true,
    value(this: Record<string, unknown>, depth: number, options: object, inspect: Inspect): string {
      if (depth < 0 || this === prototype) return `[${name}]`;
      const shown = prototype instanceof Event ? ['type', ...attributes] : attributes;
      return `${name} ${inspect(Object.fromEntries(shown.map((key) => [key, this[key]])), { ...options, depth })}`;
    },
  });
}
