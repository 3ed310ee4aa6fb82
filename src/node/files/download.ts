export async function download(url: string, limits: { milliseconds: number; megabytes: number }): Promise<Buffer> {
  // fetch() says only "fetch failed" and keeps the reason one level down.
  const response = await fetch(url, { signal: AbortSignal.timeout(limits.milliseconds) }).catch((error: Error) =>
    Promise.reject((error.cause as Error | undefined) ?? error),
  );
  if (!response.ok || !response.body) throw new Error(`the server answered ${response.status}`);
  const chunks: Uint8Array[] = [];
  let size = 0;
  for await (const chunk of response.body as AsyncIterable<Uint8Array>) {
    chunks.push(chunk);
    size += chunk.length;
    if (size > limits.megabytes * 2 ** 20) throw new Error(`it is larger than ${limits.megabytes} MB`);
  }
  return Buffer.concat(chunks);
}
