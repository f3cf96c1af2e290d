// Filters, searches and sorts the cards. Only a page of the matches is in the document at a time,
// so that thousands of pictures cost nothing until they are scrolled to. The address keeps the state.
(() => {
  const PAGE = 60, FIELDS = ["search", "family", "status", "sort"];
  const byId = (id) => document.getElementById(id);
  const [gallery, controls, more, hint] = ["gallery", "controls", "more", "hint"].map(byId);
  if (!gallery) return;
  const polytope = JSON.parse(controls.dataset.polytope), search = searcher(polytope);
  const counted = (n, noun) => `${n.toLocaleString("en")} ${noun}${n === 1 ? "" : "s"}`;
  const state = () => new URLSearchParams(FIELDS.map((id) => [id, byId(id).value]).filter(([, v]) => v));

  const cards = [...gallery.children].map((element) => ({
    element,
    families: JSON.parse(element.dataset.families),
    statuses: JSON.parse(element.dataset.statuses),
    measures: JSON.parse(element.dataset.measures),
  }));
  let matches = cards, members = new Map(), shownState = null;

  function show(count) {
    for (const card of matches.slice(gallery.children.length, count)) {
      const {element} = card;
      if (!element.querySelector("button")) addCopyButton(element, "Copy as LaTeX", element.dataset.latex);
      element.querySelector(".fl-member")?.remove();
      if (members.get(card)) {
        element.querySelector(".fl-relation").after(Object.assign(document.createElement("p"), {
          className: "fl-member", textContent: `This orbit also has ${members.get(card)}`,
        }));
      }
      gallery.append(element);
    }
    more.hidden = gallery.children.length >= matches.length;
  }

  function advice() {
    const [family, status, query] = ["family", "status", "search"].map((id) => byId(id).value.trim());
    const tips = query ? [
      `A card must have every word. Try fewer, a variable such as ${polytope.variables[0][0]}, `
        + `or a whole inequality such as ${cards[0].element.dataset.text}.`,
    ] : [];
    return ["No orbit matches.", ...tips, ...(family || status ? ["Set Family and Status to “all”."] : [])];
  }

  function update() {
    const [query, family, status, sort] = FIELDS.map((id) => byId(id).value);
    const {found, notes} = search(query, cards.filter((card) =>
      (!family || card.families.includes(family)) && (!status || card.statuses.includes(status))));
    [members, matches, shownState] = [found, [...found.keys()], `${state()}`];
    if (sort) {
      const at = Math.abs(sort) - 1;
      matches.sort((a, b) => Math.sign(sort) * (a.measures[at] - b.measures[at]));
    }
    const facets = matches.reduce((sum, {element}) => sum + Number(element.dataset.facets), 0);
    byId("shown").value = `${counted(matches.length, "orbit")}, ${counted(facets, "facet")}`;
    hint.textContent = [...(matches.length ? [] : advice()), ...notes].join(" ");
    hint.hidden = !hint.textContent;
    byId("copy-all").disabled = !matches.length;
    gallery.replaceChildren();
    show(PAGE);
  }

  function remember(hash) {
    try {
      history.replaceState(null, "", `${location.pathname}${shownState && "?"}${shownState}${hash}`);
    } catch {
      // A sandboxed preview has no address to change.
    }
  }

  function reveal() {
    const card = cards.find(({element}) => `#${element.id}` === location.hash);
    if (!card) return;
    if (!matches.includes(card)) {
      controls.reset();
      update();
      remember(location.hash);
    }
    show(matches.indexOf(card) + 1);
    clearBar(); // The observer hears of a new size only at the next frame.
    card.element.scrollIntoView();
  }

  // Whatever is scrolled to, by a link or by the keyboard, stops below the bar.
  function clearBar() {
    const sticks = getComputedStyle(controls).position === "sticky";
    document.documentElement.style.scrollPaddingTop = `${sticks * controls.offsetHeight + 8}px`;
  }

  for (const [id, value] of new URLSearchParams(location.search)) {
    if (!FIELDS.includes(id)) continue;
    byId(id).value = value;
    if (byId(id).selectedIndex < 0) byId(id).value = "";
  }
  controls.hidden = false;
  controls.oninput = controls.onchange = () => {
    // The search box also reports a change on losing focus, which must not swallow that click.
    if (`${state()}` === shownState) return;
    update();
    remember("");
    const first = hint.hidden ? gallery : hint;
    if (first.getBoundingClientRect().top < controls.getBoundingClientRect().bottom) first.scrollIntoView();
  };
  controls.onsubmit = (event) => event.preventDefault();
  byId("copy-all").onclick = ({target}) => {
    const rows = matches.map(({element}) => element.dataset.latex);
    copy(`\\begin{gather*}\n${rows.join(" \\\\\n")}\n\\end{gather*}\n`, target);
  };
  more.onclick = () => show(gallery.children.length + PAGE);
  new IntersectionObserver((seen) => seen.at(-1).isIntersecting && more.click(), {rootMargin: "600px"})
    .observe(more);
  new ResizeObserver(clearBar).observe(controls);
  addEventListener("beforeprint", () => show(matches.length));
  addEventListener("hashchange", reveal);
  gallery.classList.add("fl-paged");
  update();
  clearBar();
  reveal();
})();
