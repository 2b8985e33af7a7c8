// Usage: node run.mjs JOB.json, where the job is {heap, folder, steps}.
// Copies the folder to /lib and runs each step in turn. This build collects garbage only between steps,
// and grows its heap when it runs out. /dev/link is the simulator's pipe: see uncuff_sim/remote.py.
import fs from "node:fs";
import path from "node:path";
import { loadMicroPython } from "@micropython/micropython-webassembly-pyscript/micropython.mjs";

const job = JSON.parse(fs.readFileSync(process.argv[2], "utf8"));
const board = await loadMicroPython({
  heapsize: job.heap,
  stdout: (line) => fs.writeSync(1, `${line}\n`),
});

function copy(from, to) {
  board.FS.mkdir(to);
  for (const entry of fs.readdirSync(from, { withFileTypes: true })) {
    const [source, target] = [path.join(from, entry.name), `${to}/${entry.name}`];
    if (entry.isDirectory()) copy(source, target);
    else board.FS.writeFile(target, fs.readFileSync(source));
  }
}
copy(job.folder, "/lib");
board.FS.chdir("/lib");

const link = board.FS.makedev(64, 0);
board.FS.registerDevice(link, {
  read: (_, buffer, offset, length) => fs.readSync(0, buffer, offset, length),
  write: (_, buffer, offset, length) => fs.writeSync(Number(process.env.UNCUFF_REQUESTS), buffer, offset, length),
});
board.FS.mkdev("/dev/link", link);

try {
  for (const step of job.steps) board.runPython(step);
} catch (error) {
  fs.writeSync(2, `${error.message}\n`);
  process.exit(1);
}
