// Measures the page as it is drawn, and replaces it by a list of what is wrong.
const faults = [];

// Fonts differ in the room that they keep above and below their letters, so only the middle counts.
function ink(rectangle, size) {
  const middle = (rectangle.top + rectangle.bottom) / 2;
  return { left: rectangle.left + 1, right: rectangle.right - 1, top: middle - size / 3, bottom: middle + size / 3 };
}

for (const picture of document.querySelectorAll("svg, section")) {
  const frame = picture.getBoundingClientRect();
  const seen = [];
  const texts = document.createTreeWalker(picture, NodeFilter.SHOW_TEXT);
  while (texts.nextNode()) {
    const [node, range] = [texts.currentNode, document.createRange()];
    if (!node.data.trim() || node.parentElement.closest("svg, section") !== picture) continue;
    range.selectNode(node);
    const line = node.parentElement.closest("text, .label, div, p");
    for (const rectangle of range.getClientRects()) {
      const a = ink(rectangle, parseFloat(getComputedStyle(node.parentElement).fontSize));
      if (a.left < frame.left || a.right > frame.right || a.top < frame.top || a.bottom > frame.bottom) {
        faults.push(`cut off: ${node.data}`);
      }
      for (const [b, other, text] of seen) {
        if (other !== line && a.left < b.right && b.left < a.right && a.top < b.bottom && b.top < a.bottom) {
          faults.push(`overlap: ${node.data} and ${text}`);
        }
      }
      seen.push([a, line, node.data]);
    }
  }
  if (seen.length === 0) faults.push("a picture has no text");
}

const tree = document.querySelector(".tree");
const height = tree.offsetHeight;
tree.querySelector("summary").click();
if (tree.offsetHeight >= height) faults.push("the proof does not fold");
if (document.scripts.length !== 1) faults.push("a word became a script");

document.body.textContent = `faults: ${JSON.stringify(faults.slice(0, 20))}`;
