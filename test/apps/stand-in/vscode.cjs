// A stand-in for VS Code's API, which prints what an extension shows.
const show = (text) => require('node:fs').writeSync(1, `${text}\n`);

exports.window = { setStatusBarMessage: show, showWarningMessage: show };
