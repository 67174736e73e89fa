// Starts a report file. A large one holds its data as gzip in base64.
(async () => {
  const main = document.getElementById('main');
  try {
    let data = JSON.parse(document.getElementById('data').textContent);
    if (typeof data === 'string') {
      const text = atob(data), bytes = new Uint8Array(text.length);
      for (let i = 0; i < text.length; i++) bytes[i] = text.charCodeAt(i);
      data = await new Response(new Blob([bytes]).stream().pipeThrough(new DecompressionStream('gzip'))).json();
    }
    main.replaceChildren('sites' in data ? campaignView(data) : reportView(data));
  } catch (error) {
    main.replaceChildren(notice('error', `This report could not be opened: ${error.message}`));
  }
})();
