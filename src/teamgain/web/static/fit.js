// How many columns of cards the board gets, and how dense they are. No name is ever cut: a long one wraps.

// In pixels, as in steps.css. `frame` is what a card adds to a name: its padding, and a mark.
const ROOMY = { font: 14.7, row: 29, extra: 46, gap: 10, frame: 40, least: 170, widest: 340 };
const COMPACT = { font: 12.5, row: 24, extra: 2, gap: 6, frame: 26, least: 100, widest: 220 };
const [WIDEST_NAME, ABOVE_AND_BELOW] = [210, 175];
// One very long name should wrap, and not widen every card.
const SHARE_ON_ONE_LINE = 0.98;
const COUNT_AND_MARK = 26;

const pen = document.createElement("canvas").getContext("2d");

function textWidth(texts, font) {
  pen.font = `${font} ${getComputedStyle(document.body).fontFamily}`;
  const widths = texts.map((text) => pen.measureText(text).width).sort((a, b) => a - b);
  return Math.min(WIDEST_NAME, widths[Math.ceil(SHARE_ON_ONE_LINE * widths.length) - 1] ?? 0);
}

// Return the fewest columns at which all teams are in view. If they never are, as many as the names allow.
function columnsFor({ font, row, extra, gap, frame, least, widest }, teams, width) {
  const names = textWidth(teams.flatMap((team) => team.members), `${font}px`);
  const titles = textWidth(teams.map((team) => team.name), `600 ${font}px`) + COUNT_AND_MARK;
  const across = (card) => Math.max(1, Math.floor((width + gap) / (card + gap)));
  const most = across(Math.max(least, frame + Math.max(names, titles)));
  const height = (1 + Math.max(0, ...teams.map((team) => team.members.length))) * row + extra + gap;
  const needed = Math.ceil(teams.length / Math.max(1, Math.floor((innerHeight - ABOVE_AND_BELOW) / height)));
  return { columns: Math.min(most, Math.max(needed, across(widest) + 1)), fits: needed <= most };
}

export function fit(teams, width) {
  const roomy = columnsFor(ROOMY, teams, width);
  return roomy.fits ? { ...roomy, compact: false } : { ...columnsFor(COMPACT, teams, width), compact: true };
}
