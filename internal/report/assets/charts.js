// chart draws options(colours, width) once it is on the page, and again when its
// width, the theme or the medium changes. Tooltips are drawn as text, never as HTML.
function chart(label, options, {height, onclick} = {}) {
  const element = h(height ? `div.chart.${height}` : 'div.chart', {role: 'img', 'aria-label': label});
  const media = [matchMedia('(prefers-color-scheme: dark)'), matchMedia('print')];
  const watcher = new ResizeObserver(draw);
  let instance;
  function draw() {
    if (!element.isConnected) {
      if (!instance) return;
      instance.dispose();
      watcher.disconnect();
      return media.forEach(query => query.removeEventListener('change', draw));
    }
    if (!element.clientWidth) return;
    const style = getComputedStyle(element), c = {};
    for (const name of ['text', 'muted', 'line', 'card', 'accent', 'warm', 'calm']) c[name] = style.getPropertyValue(`--${name}`).trim();
    if (!instance) {
      instance = echarts.init(element, null, {renderer: 'svg'});
      if (onclick) instance.on('click', onclick);
    }
    const own = options(c, element.clientWidth);
    instance.resize();
    instance.setOption({
      animation: false, textStyle: {color: c.muted, fontFamily: style.fontFamily}, ...own,
      tooltip: {renderMode: 'richText', confine: true, ...own.tooltip},
    }, true);
    // With a view box the drawing scales to the paper.
    element.querySelector('svg').setAttribute('viewBox', `0 0 ${instance.getWidth()} ${instance.getHeight()}`);
  }
  watcher.observe(element);
  media.forEach(query => query.addEventListener('change', draw));
  return element;
}

const axis = (c, more) => ({
  axisLine: {lineStyle: {color: c.line}}, axisTick: {show: false}, splitLine: {lineStyle: {color: c.line}},
  nameLocation: 'middle', nameGap: 28, ...more, axisLabel: {color: c.muted, hideOverlap: true, ...more.axisLabel},
});
const plotArea = {left: 48, right: 16, top: 36, bottom: 44};
const legend = c => ({top: 0, right: 0, textStyle: {color: c.muted}});

// lines draws series of {name, points} against a number or a time.
const lines = (label, x, series, height) => chart(label, c => ({
  grid: plotArea, legend: legend(c), color: [c.accent, c.warm, c.muted], tooltip: {trigger: 'axis'},
  xAxis: axis(c, {...x, splitLine: {show: false}}), yAxis: axis(c, {type: 'value', minInterval: 1}),
  series: series.map((s, i) => ({
    type: 'line', name: s.name, data: s.points, showSymbol: s.points.length < 12 && x.type !== 'value', lineStyle: {type: i === 1 ? 'dashed' : 'solid'},
  })),
}), {height});

// linkMap draws nodes of {name, rank, warm} on a circle, which needs no luck to be readable.
function linkMap(label, nodes, links, onclick) {
  const most = Math.max(...nodes.map(node => node.rank)), few = nodes.length <= 12;
  return chart(label, (c, width) => {
    const radius = Math.min(width / 2 - (few ? 45 : width < 500 ? 80 : 120), few ? 165 : 112);
    return {
      tooltip: {formatter: item => item.dataType === 'node' ? `${format.clip(nodes[item.dataIndex].name, 60)}\n${format.rank(nodes[item.dataIndex].rank)}` : ''},
      series: [{
        type: 'graph', layout: 'circular', circular: {rotateLabel: !few}, width: 2 * radius, height: 2 * radius, left: 'center', top: 'middle',
        edgeSymbol: ['none', 'arrow'], edgeSymbolSize: few ? 9 : 4, emphasis: {focus: 'adjacency'},
        lineStyle: {color: c.muted, opacity: few ? 0.7 : 0.22, curveness: 0.2, width: few ? 1.4 : 1},
        label: {show: true, color: c.text, fontSize: few ? 14 : 11, position: few ? 'top' : 'right', textBorderColor: c.card, textBorderWidth: 4,
          formatter: item => format.clip(nodes[item.dataIndex].name, width < 500 ? 11 : 18)},
        data: nodes.map((node, i) => ({
          id: String(i), symbolSize: few ? 12 + 36 * Math.sqrt(node.rank / most) : 6 + 16 * Math.sqrt(node.rank / most),
          itemStyle: {color: node.warm ? c.warm : c.accent},
        })),
        links: links.map(([source, target]) => ({source, target})),
      }],
    };
  }, {height: 'tall', onclick: item => item.dataType === 'node' && onclick?.(item.dataIndex)});
}
