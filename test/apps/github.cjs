// Preloaded: what would be downloaded from GitHub comes from the test's server on loopback.
const { fetch } = globalThis;
globalThis.fetch = (url, options) => fetch(url.replace('https://github.com', process.env.TEST_SERVER), options);
