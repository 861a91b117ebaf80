// See `paint`, in built_ins/painting.js. The layers share this, so that a store has only one to clear.
var $paintSpan = 0
