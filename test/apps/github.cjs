// Preloaded: what would be downloaded from GitHub comes from the test's server on loopback.
const https = require('node:https');

const { request } = https;
https.request = (url, ...rest) =>
  String(url).startsWith('https://github.com/')
    ? require('node:http').request(process.env.TEST_SERVER + new URL(url).pathname, ...rest)
    : request(url, ...rest);
