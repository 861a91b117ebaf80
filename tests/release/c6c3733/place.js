export function beforeRender(delta) { t = time(0.01) }
export function render3D(index, x, y, z) { rgb(x, y, frac(z + t)) }
