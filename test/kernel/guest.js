// Runs inside the virtual machine. Under emulation a Node process takes seconds to start, so the suites share one.
for (const name of process.argv.slice(2)) await import(`./suites/${name}.js`);
