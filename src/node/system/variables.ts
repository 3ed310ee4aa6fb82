/** Windows' `set NAME="value"` and `echo "text"` keep the quotes, as does an env file for Docker. */
export function unquote(text: string): string {
  const trimmed = text.trim();
  const isQuoted = trimmed.length > 1 && `"'`.includes(trimmed[0]!) && trimmed.at(-1) === trimmed[0];
  return isQuoted ? trimmed.slice(1, -1) : text;
}

/** An environment variable as its user meant it. Undefined if it is unset or empty. */
export function readVariable(name: string): string | undefined {
  return unquote(process.env[name] ?? '') || undefined;
}
