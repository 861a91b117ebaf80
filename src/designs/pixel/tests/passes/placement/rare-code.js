// A message seldom comes, so the call that handles it goes behind the frame loop.
export function render(index) { hsv(index, 1, 1) }
// check: $(message=t\d+) = Input Message, 0
// nextln: BranchNotEqual $message, 0, $(rare=L\d+)
// check: Next
// check: $rare:
// check: Call <$$obey>
