// Kills a worker as it is about to send its first answer. One killed from outside may happen to hold no unit.
const { Socket } = require('node:net');

const { write } = Socket.prototype;
Socket.prototype.write = function (bytes, ...others) {
  if (Buffer.isBuffer(bytes) && bytes.includes('solved')) process.kill(process.pid, 'SIGKILL');
  return write.call(this, bytes, ...others);
};
