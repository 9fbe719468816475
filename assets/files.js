// Sharing a link, copying text, and sending files to the server.
(window.fdtwr ??= {}).files = (() => {
  const LOCAL = /^(localhost|.*\.localhost|127(\.\d+){3}|0\.0\.0\.0|\[::1?\])$/;
  const byId = (id) => document.getElementById(id);
  let table = null; // the uploaded one, kept here because the server keeps nothing

  async function post(path, body, tries = 20) {
    const response = await fetch(fdtwr.state.settings.prefix + path, { method: "POST", body }).catch(() => {
      throw new Error("the server cannot be reached");
    });
    if (response.status === 503 && tries) {
      await new Promise((resume) => setTimeout(resume, 1000));
      return post(path, body, tries - 1);
    }
    if (response.ok) return response;
    const ours = response.headers.get("Content-Type")?.startsWith("text/plain");
    throw new Error(ours ? (await response.text()).trim() : `the server answered ${response.status} ${response.statusText}`);
  }

  /** Plain HTTP has no clipboard API, but the old command still copies a selection. */
  async function copy(source, status, what) {
    let copied = await navigator.clipboard?.writeText(source.value ?? source.textContent).then(() => true, () => false);
    if (!copied) {
      if (source.select) {
        source.focus();
        source.select();
      } else getSelection().selectAllChildren(source);
      copied = document.execCommand("copy");
    }
    status.textContent = copied ? `${what} copied.` : `${what} selected: press Ctrl+C or ⌘C to copy it.`;
  }

  async function share() {
    const { state, notices } = fdtwr;
    const link = location.origin + state.address();
    byId("share-local").hidden = !LOCAL.test(location.hostname);
    byId("share-link").value = link;
    byId("share-code").replaceChildren();
    byId("share").showModal();
    await copy(byId("share-link"), byId("share-status"), "Link");
    try {
      const src = `data:image/svg+xml,${encodeURIComponent(await (await post("qr.svg", link)).text())}`;
      byId("share-code").replaceChildren(notices.element("img", "", { src, alt: "QR code of the link" }));
    } catch (error) {
      byId("share-code").textContent = `No QR code: ${error.message}.`;
    }
  }

  const copyPython = () => copy(byId("python").firstChild, byId("save-status"), "Program");

  async function contentOf(input, limit) {
    const [file] = input.files;
    try {
      if (file.size > limit) throw new Error(`it is larger than the limit of ${limit.toLocaleString("en")} bytes`);
      return await file.arrayBuffer();
    } finally {
      input.value = ""; // so that the same file can be chosen again once it is mended
    }
  }

  async function loadScenario(input) {
    const { state } = fdtwr;
    const { name } = input.files[0];
    try {
      const response = await post("upload/scenario", await contentOf(input, state.settings.limits.scenario));
      state.go(state.page, { ...(await response.json()), ...state.split().view }, { push: true });
      byId("save-status").textContent = `Loaded ${name}.`;
    } catch (error) {
      byId("save-status").textContent = `${name} was not loaded: ${error.message}`;
    }
  }

  const problem = (text) => fdtwr.notices.element("p", text, { className: "message" });

  async function solveTable(input) {
    const { name } = input.files[0];
    const result = byId("batch-result");
    result.textContent = `Solving ${name}…`;
    try {
      const content = (table = await contentOf(input, fdtwr.state.settings.limits.batch));
      const html = await (await post("upload/batch.html", content)).text();
      if (content === table) result.innerHTML = html; // escaped by the server
    } catch (error) {
      result.replaceChildren(problem(`${name} was not solved: ${error.message}`));
    }
  }

  async function downloadResults(button) {
    const form = button.dataset.batchDownload;
    button.disabled = true;
    try {
      const href = URL.createObjectURL(await (await post(`upload/batch.${form}`, table)).blob());
      fdtwr.notices.element("a", "", { href, download: `fdtwr-results.${form}` }).click();
      setTimeout(() => URL.revokeObjectURL(href), 60000);
    } catch (error) {
      button.parentElement.after(problem(`No download: ${error.message}`));
    }
    button.disabled = false;
  }

  document.addEventListener("change", ({ target }) => {
    const handle = { "scenario-file": loadScenario, "batch-file": solveTable }[target.id];
    if (handle && target.files.length) handle(target);
  });

  return { share, copyPython, downloadResults };
})();
