// Unpacks a recording, and reduces any span of it to about as many points as a screen has pixels.
"use strict";

const PIXELS = 1000;

async function unpack(text, Type) {
  const binary = atob(text);
  const bytes = new Uint8Array(binary.length);
  for (let i = 0; i < bytes.length; i++) bytes[i] = binary.charCodeAt(i);
  const stream = new Blob([bytes]).stream().pipeThrough(new DecompressionStream("deflate"));
  return new Type(await new Response(stream).arrayBuffer());
}

// The index of the first of the ordered values that is `value` or more.
function bisect(ordered, value) {
  let [low, high] = [0, ordered.length];
  while (low < high) {
    const middle = (low + high) >> 1;
    if (ordered[middle] < value) low = middle + 1;
    else high = middle;
  }
  return low;
}

// The reader of what trace.py writes.
class Signal {
  static async unpack(data) {
    const codes = await unpack(data.steps, Uint8Array);
    for (let first = 0; first < codes.length; first += data.frame) {
      for (let i = first + 1; i < first + data.frame; i++) codes[i] += codes[i - 1];
    }
    return Object.assign(new Signal(), data, { codes, bounds: await unpack(data.bounds, Float32Array) });
  }

  sample(index) {
    if (!(this.codes[index] <= this.levels)) return NaN;
    const at = 2 * Math.floor(index / this.frame);
    return this.bounds[at] + ((this.bounds[at + 1] - this.bounds[at]) * this.codes[index]) / this.levels;
  }

  at(time) {
    const place = (time - this.start) * this.fs;
    const [index, part] = [Math.floor(place), place % 1];
    return this.sample(index) * (1 - part) + this.sample(index + 1) * part;
  }

  // Every sample if there are few to a pixel. Otherwise each pixel's lowest and highest, so no spike hides.
  curve(from, to, pixel) {
    let step = Math.ceil(pixel * this.fs);
    if (step <= 2) step = 1;
    const byFrame = step >= this.frame;
    if (byFrame) step -= step % this.frame;
    const [x, y] = [[], []];
    const end = Math.min(this.codes.length, (to - this.start) * this.fs + 2);
    for (let first = step * Math.max(0, Math.floor(((from - this.start) * this.fs) / step)); first < end; first += step) {
      let [low, high] = [Infinity, -Infinity];
      const [start, count] = byFrame ? [(2 * first) / this.frame, (2 * step) / this.frame] : [first, step];
      for (let i = start; i < start + count; i++) {
        const value = byFrame ? this.bounds[i] : this.sample(i);
        if (value < low) low = value;
        if (value > high) high = value;
      }
      for (const value of step === 1 ? [low] : [low, high]) {
        x.push(this.start + (first + (step - 1) / 2) / this.fs);
        y.push(low <= high ? value : null);
      }
    }
    return { x, y };
  }
}

// One value a beat, pooled and sorted in bins `width` seconds long. Returns runs of bins with no long gap inside.
function pooled(times, values, from, to, width) {
  const longestGap = Math.max(5, 2.5 * width);
  const runs = [];
  const end = Math.min(times.length, bisect(times, to) + 1);
  for (let i = Math.max(0, bisect(times, from) - 1), previous = -Infinity; i < end; ) {
    const bin = Math.floor(times[i] / width);
    const members = [];
    let [first, last] = [Infinity, 0];
    for (; i < end && Math.floor(times[i] / width) === bin; i++) {
      if (Number.isNaN(values[i])) continue;
      members.push(values[i]);
      first = Math.min(first, times[i]);
      last = times[i];
    }
    if (!members.length) continue;
    const time = (first + last) / 2;
    if (time - previous > longestGap) runs.push([]);
    runs.at(-1).push({ time, ordered: new Float32Array(members).sort() });
    previous = time;
  }
  return runs;
}

function quantile(ordered, share) {
  const place = share * (ordered.length - 1);
  return ordered[Math.floor(place)] * (1 - (place % 1)) + ordered[Math.ceil(place)] * (place % 1);
}

// m:ss or h:mm:ss, with `decimals` places of a second.
function clock(seconds, decimals = 0) {
  const rounded = Number(seconds.toFixed(decimals));
  const [hours, minutes] = [Math.floor(rounded / 3600), Math.floor(rounded / 60) % 60];
  const rest = (rounded % 60).toFixed(decimals).padStart(decimals ? decimals + 3 : 2, "0");
  return hours ? `${hours}:${String(minutes).padStart(2, "0")}:${rest}` : `${minutes}:${rest}`;
}
