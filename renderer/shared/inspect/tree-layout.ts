import type { HiddenPages, TreeNode, TreeView } from '../../../engine/inspect/tree-view';

export const NODE_HEIGHT = 62;
const LEVEL_PITCH = 112;
const TOP = 20;
const GAP = 10;
const LEAST_NODE_WIDTH = 84;
const MOST_NODE_WIDTH = 140;
const HIDDEN_WIDTH = 46;

interface Box {
  x: number;
  y: number;
  width: number;
}

export type PlacedNode = TreeNode & Box & { level: number };

export interface TreeLayout {
  height: number;
  levels: { level: number; y: number }[];
  nodes: PlacedNode[];
  hidden: (HiddenPages & Box)[];
  edges: { kind: 'child' | 'way' | 'hidden' | 'sibling'; path: string }[];
}

/** How many pages of a level fit side by side. */
export const breadthFor = (width: number): number =>
  Math.max(3, Math.floor((width - 2 * (HIDDEN_WIDTH + GAP)) / (LEAST_NODE_WIDTH + GAP)));

function descent(from: Box, to: Box): string {
  const [x1, y1, x2] = [from.x + from.width / 2, from.y + NODE_HEIGHT, to.x + to.width / 2];
  const middle = (y1 + to.y) / 2;
  return `M${x1} ${y1}C${x1} ${middle} ${x2} ${middle} ${x2} ${to.y}`;
}

export function layOutTree({ levels, path }: TreeView, width: number): TreeLayout {
  const height = TOP + (levels.length - 1) * LEVEL_PITCH + NODE_HEIGHT + 8;
  const layout: TreeLayout = { height, levels: [], nodes: [], hidden: [], edges: [] };
  levels.forEach(({ level, nodes, before, after }, depth) => {
    const y = TOP + depth * LEVEL_PITCH;
    const ends = [before, after].filter(Boolean).length * (HIDDEN_WIDTH + GAP);
    const nodeWidth = Math.min(MOST_NODE_WIDTH, (width - 4 - ends + GAP) / nodes.length - GAP);
    let x = (width - ends - nodes.length * (nodeWidth + GAP) + GAP) / 2;
    const parentOf = (node: TreeNode): Box | undefined => layout.nodes.find(({ page }) => page === node.parent);
    const place = (boxWidth: number, parent: Box | undefined, kind: 'child' | 'way' | 'hidden', last: boolean): Box => {
      const box = { x, y, width: boxWidth };
      x += boxWidth + GAP;
      if (parent) layout.edges.push({ kind, path: descent(parent, box) });
      if (!last) layout.edges.push({ kind: 'sibling', path: `M${x - GAP} ${y + 27}h${GAP}m0 8h${-GAP}` });
      return box;
    };
    layout.levels.push({ level, y });
    if (before) layout.hidden.push({ ...before, ...place(HIDDEN_WIDTH, parentOf(nodes[0]), 'hidden', false) });
    for (const node of nodes) {
      const kind = path.includes(node.page) ? 'way' : 'child';
      layout.nodes.push({ ...node, level, ...place(nodeWidth, parentOf(node), kind, !after && node === nodes.at(-1)) });
    }
    if (after) layout.hidden.push({ ...after, ...place(HIDDEN_WIDTH, parentOf(nodes[0]), 'hidden', true) });
  });
  return layout;
}
