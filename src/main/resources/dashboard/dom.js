// Views describe elements with h(), and render() patches the page to match, so that focus and
// selection survive a refresh. Strings only ever become text nodes, never markup.

const SVG = 'http://www.w3.org/2000/svg';
const described = new WeakMap();

/** Describes an element. The tag may carry classes, as in 'div.card.wide'. */
export function h(selector, ...rest) {
  const [tag, ...classes] = selector.split('.');
  const hasProps = rest[0]?.constructor === Object && !rest[0].tag;
  const props = hasProps ? { ...rest.shift() } : {};
  props.class = [...classes, props.class].filter(Boolean).join(' ') || null;
  return { tag, props, children: rest };
}

/** Makes the children of an element match their descriptions; null and false stand for nothing. */
export function render(parent, ...descriptions) {
  const wanted = descriptions.flat(Infinity).filter((child) => child != null && child !== false);
  const spare = new Map();
  for (const node of parent.childNodes) {
    const kind = kindOf(described.get(node));
    if (!spare.has(kind)) spare.set(kind, []);
    spare.get(kind).push(node);
  }
  const nodes = wanted.map((child) => spare.get(kindOf(child))?.shift() ?? create(parent, child));
  for (const node of [...spare.values()].flat()) node.remove();

  const focused = document.activeElement;
  nodes.forEach((node, i) => {
    if (parent.childNodes[i] !== node) parent.insertBefore(node, parent.childNodes[i] ?? null);
  });
  // Moving an element drops its focus.
  if (focused !== document.activeElement && focused?.isConnected) focused.focus({ preventScroll: true });
  nodes.forEach((node, i) => patch(node, wanted[i]));
}

function kindOf(child) {
  if (child === undefined) return 'foreign';
  return child.tag ? `${child.tag}:${child.props.key ?? child.props.id ?? ''}` : '#text';
}

function create(parent, child) {
  if (!child.tag) return document.createTextNode('');
  return child.tag === 'svg' || parent.namespaceURI === SVG
    ? document.createElementNS(SVG, child.tag)
    : document.createElement(child.tag);
}

function patch(node, child) {
  const old = described.get(node)?.props ?? {};
  described.set(node, child);
  if (!child.tag) {
    if (node.data !== String(child)) node.data = child;
    return;
  }
  for (const name of new Set([...Object.keys(old), ...Object.keys(child.props)])) {
    if (name !== 'key' && old[name] !== child.props[name]) setProp(node, name, child.props[name]);
  }
  render(node, child.children);
}

function setProp(node, name, value) {
  if (name.startsWith('on') || name === 'value') {
    if (node[name] !== value) node[name] = value ?? null;
  } else if (name === 'style') {
    // The content security policy forbids the attribute, and allows this.
    node.style.cssText = value ?? '';
  } else if (value == null || (value === false && !name.startsWith('aria-'))) {
    node.removeAttribute(name);
  } else {
    node.setAttribute(name, value);
  }
}
