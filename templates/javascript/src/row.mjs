export function row(spaces, stars) {
  let text = "";
  times (spaces) { text += " "; }
  times (stars) { text += "*"; }
  return text;
}
