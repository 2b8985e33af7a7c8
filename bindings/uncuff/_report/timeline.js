// Fills the trends and the waveform with what is in view, again after each zoom or pan.
// `timeline` resolves to the two views once they are first drawn.
"use strict";

const TICK_STEPS = [0.1, 0.2, 0.5, 1, 2, 5, 10, 15, 30, 60, 120, 300, 600, 900, 1800, 3600, 7200, 10800, 21600, 43200];
const SHORTEST_VIEW = 1;
const MOST_MARKS = 300;
const MOST_LABELS = 8;

async function unpackRecording() {
  const source = document.getElementById("timeline.js");
  const data = JSON.parse(source.textContent);
  source.remove();
  const each = async (named, read) =>
    Object.fromEntries(await Promise.all(Object.entries(named).map(async ([k, v]) => [k, await read(v, k)])));
  return {
    ...data,
    signals: await each(data.signals, Signal.unpack),
    time: await unpack(data.time, Float64Array),
    flags: await unpack(data.flags, Uint8Array),
    series: await each(data.series, (text) => unpack(text, Float32Array)),
    spans: await each(data.spans, (text, name) => unpack(text, name === "flags" ? Uint8Array : Float64Array)),
    why: (flags) => data.reasons.flatMap(([flag, reason]) => (flags & flag ? [reason] : [])).join(", ") || data.noPulse,
  };
}

function indices(first, end) {
  return Array.from({ length: Math.max(0, end - first) }, (_, i) => first + i);
}

// A closed outline for each run of bins; `limits` gives a bin's lower and upper edge.
function band(runs, limits) {
  const [x, y] = [[], []];
  for (const run of runs) {
    const [times, edges] = [run.map((bin) => bin.time), run.map(limits)];
    x.push(...times, ...times.reverse(), null);
    y.push(...edges.map((edge) => edge[0]), ...edges.reverse().map((edge) => edge[1]), null);
  }
  return { x, y };
}

function describeBeat({ time, flags, series, why }, i) {
  const lines = [`${clock(time[i], 2)} ${flags[i] ? why(flags[i]) : "good"}`];
  if (series.hr_bpm[i]) lines.push(`${series.hr_bpm[i].toFixed(0)} bpm`);
  if (series.sbp[i]) lines.push(`${series.sbp[i].toFixed(0)}/${series.dbp[i].toFixed(0)} mmHg`);
  return lines.join("<br>");
}

// By the `kind` in a trace's meta: its points for the part of the recording that `view` covers.
const FILLERS = {
  fixed: () => ({}),
  signal: (view, { of }) => view.recording.signals[of].curve(...view.reach, view.span / PIXELS),
  median(view, { of, label, unit }) {
    const made = { x: [], y: [], text: [], size: [] };
    for (const run of view.runs(of)) {
      for (const { time, ordered } of [...run, { time: null }]) {
        const value = ordered ? quantile(ordered, 0.5) : null;
        made.x.push(time);
        made.y.push(value);
        made.text.push(ordered ? `${clock(time)} ${label} ${value.toFixed(0)} ${unit}` : "");
        made.size.push(run.length === 1 ? 3 : 0);
      }
    }
    return made;
  },
  spread: (view, { of }) => band(view.runs(of), ({ ordered }) => [quantile(ordered, 0.05), quantile(ordered, 0.95)]),
  interval(view, { of }) {
    const sds = new Map(view.runs(`${of}_sd`).flat().map(({ time, ordered }) => [time, quantile(ordered, 0.5)]));
    return band(view.runs(of), ({ time, ordered }) => [-1.96, 1.96].map((z) => quantile(ordered, 0.5) + z * sds.get(time)));
  },
  beats(view, { good }) {
    const { time, flags, signals } = view.recording;
    const beats = view.marked().filter((i) => !flags[i] === good);
    return {
      x: beats.map((i) => time[i]),
      y: beats.map((i) => signals.ppg.at(time[i])),
      text: beats.map((i) => describeBeat(view.recording, i)),
    };
  },
  peaks(view) {
    const { time, series, signals } = view.recording;
    const beats = view.marked().filter((i) => series.pat_ms[i]);
    const x = beats.map((i) => time[i] - series.pat_ms[i] / 1000);
    const text = beats.map((i) => `Arrival ${series.pat_ms[i].toFixed(0)} ms later`);
    return { x, y: x.map((at) => signals.ecg.at(at)), text };
  },
};

class View {
  // `margin` is how many views' worth to draw on each side, to be seen while panning.
  constructor(plot, recording, home, margin) {
    Object.assign(this, { plot, recording, home, margin, cursor: null, idle: Promise.resolve(), onShow() {}, onClick() {} });
    plot.on("plotly_relayout", (change) => {
      if (Object.keys(change).some((key) => key.startsWith("xaxis.range"))) this.show(...plot.layout.xaxis.range);
    });
    // The browser counts the clicks. Plotly would miss the second whenever the first took long to draw.
    let pressed = null;
    plot.addEventListener("mousedown", (event) => {
      const area = event.target.closest(".nsewdrag")?.getBoundingClientRect();
      pressed = area && !event.button && { x: event.clientX, share: (event.clientX - area.left) / area.width, clicks: event.detail };
    }, true);
    document.addEventListener("mouseup", (event) => {
      if (pressed && Math.abs(event.clientX - pressed.x) < 4) {
        if (pressed.clicks > 1) this.show(...home);
        else this.onClick(this.from + pressed.share * this.span);
      }
      pressed = null;
    });
  }

  // Draws that span, or the nearest that the recording has. Resolves when it is on the page.
  show(from, to) {
    const duration = Math.max(this.recording.duration, SHORTEST_VIEW);
    this.span = Math.min(Math.max(to - from, SHORTEST_VIEW), duration);
    this.from = Math.min(Math.max(from, 0), duration - this.span);
    this.to = this.from + this.span;
    this.reach = [Math.max(0, this.from - this.margin * this.span), this.to + this.margin * this.span];
    this.pools = {};
    this.onShow();
    return (this.idle = this.idle.then(() => this.draw()));
  }

  runs(name) {
    const { time, series } = this.recording;
    return (this.pools[name] ??= pooled(time, series[name], ...this.reach, this.span / (PIXELS / 3)));
  }

  marked() {
    const beats = (from, to) => [bisect(this.recording.time, from), bisect(this.recording.time, to)];
    const [first, end] = beats(this.from, this.to);
    return end - first > MOST_MARKS ? [] : indices(...beats(...this.reach));
  }

  ticks() {
    const most = Math.max(3, this.plot.clientWidth / 95);
    const step = TICK_STEPS.find((size) => this.span / size <= most) ?? 86400 * Math.ceil(this.span / most / 86400);
    const tickvals = indices(Math.ceil(this.reach[0] / step), Math.floor(this.reach[1] / step) + 1).map((i) => i * step);
    return { tickvals, ticktext: tickvals.map((time) => clock(time, step < 1 ? 1 : 0)) };
  }

  // The range of one row's axis that holds its points in view.
  limits(traces) {
    let [low, high] = [Infinity, -Infinity];
    for (const { x, y } of traces) {
      y.forEach((value, i) => {
        if (Number.isFinite(value) && x[i] >= this.from && x[i] <= this.to) [low, high] = [Math.min(low, value), Math.max(high, value)];
      });
    }
    if (low > high) return {};
    const half = 0.55 * Math.max(high - low, ...traces.map(({ meta }) => meta.least ?? 0)) || 1;
    const range = [(low + high) / 2 - half, (low + high) / 2 + half];
    return { autorange: false, range: traces.some(({ meta }) => meta.flip) ? range.reverse() : range };
  }

  // The rejected spans that are wide enough to see.
  rejected() {
    const { start, end } = this.recording.spans;
    const near = indices(bisect(end, this.reach[0]), bisect(start, this.reach[1]));
    return near.filter((i) => end[i] - start[i] > this.span / PIXELS / 2);
  }

  shapes() {
    const { start, end } = this.recording.spans;
    const box = (from, to) => `M${from.toFixed(3)},0H${to.toFixed(3)}V1H${from.toFixed(3)}Z`;
    const shape = { type: "path", yref: "paper", layer: "below" };
    const rejected = this.rejected().map((i) => box(Math.max(start[i], this.reach[0]), Math.min(end[i], this.reach[1])));
    const shapes = [{ ...shape, name: "rejected", path: rejected.join(""), fillcolor: "rgba(227,155,18,0.2)", line: { width: 0 } }];
    if (this.cursor && this.cursor[1] - this.cursor[0] < this.span) {
      const line = { width: 1, color: "rgba(29,39,51,0.35)" };
      shapes.push({ ...shape, name: "cursor", path: box(...this.cursor), fillcolor: "rgba(29,39,51,0.05)", line });
    }
    return shapes.filter(({ path }) => path);
  }

  labels() {
    const { start, end, flags } = this.recording.spans;
    const parts = this.rejected().map((i) => [Math.max(start[i], this.from), Math.min(end[i], this.to), flags[i]]);
    return parts
      .filter(([from, to]) => to - from > this.span / MOST_LABELS / 2)
      .map(([from, to, bits]) => ({
        x: (from + to) / 2,
        y: 1,
        yref: "paper",
        yanchor: "top",
        showarrow: false,
        text: this.recording.why(bits).replaceAll(", ", "<br>"),
        font: { size: 11, color: "#7a5200" },
        bgcolor: "rgba(255,246,224,0.85)",
      }));
  }

  async draw() {
    const data = this.plot.data.map((trace) => {
      const { size, ...points } = FILLERS[trace.meta.kind](this, trace.meta);
      return { ...trace, ...points, ...(size && { marker: { ...trace.marker, size } }) };
    });
    const layout = { ...this.plot.layout, shapes: this.shapes(), annotations: this.labels() };
    layout.xaxis = { ...layout.xaxis, ...this.ticks(), type: "linear", autorange: false, range: [this.from, this.to] };
    for (const axis of new Set(data.map((trace) => trace.yaxis))) {
      const name = `yaxis${axis.slice(1)}`;
      layout[name] = { ...layout[name], type: "linear", ...this.limits(data.filter((trace) => trace.yaxis === axis)) };
    }
    // Plotly's own reset would go back to the range of the empty plot.
    const reset = { name: "Reset", title: "Reset", icon: Plotly.Icons.home, click: () => this.show(...this.home) };
    const modeBarButtons = [["zoom2d", "pan2d", "zoomIn2d", "zoomOut2d", reset, "toImage"]];
    await Plotly.react(this.plot, data, layout, { ...CONFIG, modeBarButtons, doubleClick: false, showTips: false });
  }

  centre(time, span = this.span) {
    return this.show(time - span / 2, time + span / 2);
  }
}

function addControls(view) {
  const { duration, spans } = view.recording;
  const middle = () => (view.from + view.to) / 2;
  const zoom = (span) => () => view.centre(middle(), span);
  const nextRejected = () => {
    const next = bisect(spans.start, view.to) % spans.start.length;
    view.centre(spans.start[next], Math.min(view.span, 60));
  };
  const controls = document.createElement("div");
  controls.className = "controls";
  for (const [textContent, onclick, enabled] of [
    ["Earlier", () => view.centre(middle() - 0.9 * view.span), true],
    ["Later", () => view.centre(middle() + 0.9 * view.span), true],
    ["10 s", zoom(10), true],
    ["1 min", zoom(60), duration > 60],
    ["10 min", zoom(600), duration > 600],
    ["All", zoom(duration), true],
    ["Next rejected span", nextRejected, spans.start.length > 0],
  ]) {
    controls.append(Object.assign(document.createElement("button"), { textContent, onclick, disabled: !enabled }));
  }
  view.plot.after(controls);
}

// A click on the trends moves the waveform, whose place is outlined on the trends.
function link(trends, waveform) {
  waveform.onShow = () => {
    trends.cursor = [waveform.from, waveform.to];
    trends.idle = trends.idle.then(() => Plotly.relayout(trends.plot, { shapes: trends.shapes() }));
  };
  trends.onClick = (time) => waveform.centre(time, Math.min(waveform.span, 60));
}

const timeline = (async () => {
  const [recording] = await Promise.all([unpackRecording(), drawn]);
  const waveform = new View(document.getElementById("waveform"), recording, recording.view, 1);
  const plot = document.getElementById("trends");
  const trends = plot && new View(plot, recording, [0, recording.duration], 0);
  if (trends) {
    await trends.show(...trends.home);
    link(trends, waveform);
  }
  addControls(waveform);
  await waveform.show(...waveform.home);
  await trends?.idle;
  return { trends, waveform };
})();
