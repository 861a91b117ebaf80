// Nothing uses the root.
export function render(index) {
  var unused = sqrt(index)
  hsv(index * 0.37, 1, 1)
}
// not: Root
// check: , 0.37
