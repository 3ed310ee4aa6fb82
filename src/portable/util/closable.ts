declare global {
  // For a program whose `lib` is older than `using`.
  interface SymbolConstructor {
    readonly dispose: unique symbol;
    readonly asyncDispose: unique symbol;
  }
}

/** What `using` closes at the end of its block. */
export interface Closable {
  close(): void;
  [Symbol.dispose](): void;
}
