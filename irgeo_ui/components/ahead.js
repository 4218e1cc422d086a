// Draws what is in sight before Streamlit renders the rest of a run. See ahead.py.
(function (PATHS) {
  const LONGEST_HOLD = 500; // Streamlit itself shows no spinner sooner
  const drawings = (window.irgeoDrawings = new Map());

  // The bytes at a path of field numbers in a protocol buffer, if it has them.
  function field(bytes, [number, ...rest]) {
    let at = 0;
    function varint() {
      let value = 0, scale = 1;
      for (; bytes[at] > 127; scale *= 128) value += (bytes[at++] - 128) * scale;
      return value + bytes[at++] * scale;
    }
    while (at < bytes.length) {
      const tag = varint(), kind = tag & 7;
      const size = kind === 0 ? (varint(), 0) : kind === 2 ? varint() : kind === 1 ? 8 : 4;
      const content = bytes.subarray(at, (at += size));
      if (tag >> 3 === number) return rest.length ? field(content, rest) : content;
    }
  }

  function inSight() {
    for (const [name, { root }] of drawings) if (!root.isConnected) drawings.delete(name);
    return [...drawings.keys()].filter((name) => {
      const { top, bottom } = drawings.get(name).root.getBoundingClientRect();
      return top < innerHeight && bottom > 0;
    });
  }

  function watch(socket) {
    let page, hold;
    function release(ended) {
      if (!hold || hold !== ended) return;
      hold = null;
      for (const data of ended.messages) socket.dispatchEvent(new MessageEvent("message", { data }));
    }
    const releaseOncePainted = (ended) => (ended.frame ??= requestAnimationFrame(() => setTimeout(release, 0, ended)));

    socket.addEventListener("close", () => release(hold));
    socket.addEventListener("message", (event) => {
      if (!event.isTrusted) return; // released above
      const bytes = new Uint8Array(event.data), has = (part) => field(bytes, PATHS[part]);
      const text = (part) => new TextDecoder().decode(has(part));
      if (has("page")) page = text("page");
      if (!hold && has("runsPage") && text("runsPage") === page && !document.hidden) {
        const awaited = new Set(inSight());
        if (awaited.size) setTimeout(release, LONGEST_HOLD, (hold = { awaited, messages: [] }));
      }
      // A control's change to the URL comes before any element. It cannot wait: the next run starts from that URL.
      if (!hold || (has("url") && !hold.hasElements)) return;
      event.stopImmediatePropagation();
      hold.messages.push(event.data);
      const { awaited } = hold, data = has("componentData") && JSON.parse(text("componentData"));
      if (awaited.delete(data?.name)) drawings.get(data.name).showAhead(data);
      if (has("element") || has("cachedElement")) hold.hasElements = true;
      else if (hold.hasElements) awaited.clear(); // the run has ended, or leaves the page
      if (!awaited.size) releaseOncePainted(hold);
    });
  }

  window.WebSocket = class extends WebSocket {
    constructor(address, protocols) {
      super(address, protocols);
      if (this.url.endsWith("/_stcore/stream")) watch(this);
    }
  };
})
