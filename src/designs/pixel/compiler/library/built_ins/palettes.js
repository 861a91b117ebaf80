// The named palettes. Each stop is a place, red, green and blue, in amounts of light.

// Black, red, orange, yellow and white
var firePalette = [0, 0, 0, 0, 0.3, 0.22, 0.002, 0, 0.55, 0.9, 0.08, 0, 0.8, 1, 0.42, 0.01, 1, 1, 0.85, 0.35]
// Dark rock and glowing cracks
var lavaPalette = [0, 0.004, 0, 0.002, 0.4, 0.09, 0, 0.004, 0.7, 0.8, 0.025, 0, 1, 1, 0.33, 0.005]
// Deep blue, through turquoise to foam
var oceanPalette = [0, 0, 0.003, 0.04, 0.35, 0, 0.04, 0.28, 0.7, 0, 0.38, 0.55, 0.88, 0.12, 0.8, 0.7, 1, 0.85, 1, 1]
// Night blue to white
var icePalette = [0, 0, 0, 0.015, 0.4, 0.01, 0.05, 0.45, 0.75, 0.2, 0.55, 1, 1, 0.9, 1, 1]
// Shade, leaves and sunlight
var forestPalette = [0, 0, 0.012, 0.003, 0.4, 0.005, 0.16, 0.01, 0.75, 0.16, 0.55, 0.01, 1, 0.9, 0.8, 0.1]
// Indigo, magenta, orange and gold
var sunsetPalette = [0, 0.01, 0, 0.09, 0.3, 0.22, 0.004, 0.22, 0.55, 0.9, 0.03, 0.07, 0.8, 1, 0.22, 0.005, 1, 1, 0.62, 0.08]
// Green, teal and violet
var auroraPalette = [0, 0, 0.01, 0.02, 0.35, 0.01, 0.8, 0.08, 0.6, 0, 0.4, 0.4, 0.8, 0.2, 0.02, 0.65, 1, 0.65, 0.02, 0.35]
// Black, violet, pink and pale blue
var nebulaPalette = [0, 0, 0, 0.01, 0.35, 0.05, 0, 0.2, 0.62, 0.55, 0.015, 0.4, 0.82, 0.25, 0.3, 1, 1, 0.8, 0.95, 1]
// Hot pink, violet and cyan, and round again
var neonPalette = [0, 1, 0, 0.22, 0.33, 0.12, 0, 1, 0.66, 0, 0.8, 0.8, 1, 1, 0, 0.22]
// Soft pink, peach, mint and lilac, and round again
var pastelPalette = [0, 1, 0.22, 0.35, 0.25, 1, 0.55, 0.14, 0.5, 0.18, 0.9, 0.45, 0.75, 0.35, 0.25, 1, 1, 1, 0.22, 0.35]
// Rust, orange, gold and olive, and round again
var autumnPalette = [0, 0.4, 0.015, 0, 0.3, 1, 0.15, 0, 0.55, 1, 0.48, 0.01, 0.8, 0.16, 0.17, 0, 1, 0.4, 0.015, 0]
// Red, gold and green, and round again
var festivePalette = [0, 1, 0, 0, 0.25, 1, 0, 0, 0.4, 1, 0.45, 0.03, 0.55, 0, 0.6, 0.02, 0.85, 0, 0.6, 0.02, 1, 1, 0, 0]
// Every hue
var rainbowPalette = [0, 1, 0, 0, 0.2, 1, 0.6, 0, 0.36, 0, 1, 0, 0.52, 0, 0.7, 0.8, 0.68, 0, 0, 1, 0.85, 0.7, 0, 0.7, 1, 1, 0, 0]
