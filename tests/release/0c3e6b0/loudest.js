// The LED of the loudest band is lit, while there is sound.
export var frequencyData = array(32), energyAverage, maxFrequency
var loudest
export function beforeRender() {
  loudest = 0
  for (var band = 1; band < 32; band++) if (frequencyData[band] > frequencyData[loudest]) loudest = band
}
export function render(index) { rgb(energyAverage > 0.001 && abs(maxFrequency - 1000) < 50 && index == loudest, 0, 0) }
