// Runs the command, and adds what V8 has compiled to the saved bytecode.
const { save } = require('../dist/bundle/khovanskii.cjs');

process.on('exit', save);
