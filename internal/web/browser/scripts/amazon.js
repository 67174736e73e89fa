// A stand-in for Amazon's tag. It finds no bids, so the page goes on to its ad server.

standIns.amazon = () => {
  const waiting = Array.from(window.apstag?._Q ?? []);
  window.apstag = lenient(Object.assign(window.apstag ?? {}, {
    _Q: [],
    init(config, done) {
      if (config?.pubID) runTimeCode.add(`apstag.init({pubID: ${native.stringify(String(config.pubID))}});`);
      if (done) setTimeout(done);
    },
    fetchBids(config, done) { if (done) setTimeout(() => done([])); },
    setDisplayBids() {},
    targetingKeys: () => [],
  }));
  const calls = {i: window.apstag.init, f: window.apstag.fetchBids};
  for (const [name, args] of waiting) attempt(() => calls[name](...args));
};
