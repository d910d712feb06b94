package tree

// ActAsIfLong lets small trees get all their lanes, and run short of memory. It returns the way back.
func ActAsIfLong() (undo func()) {
	work, bytes := wideningWork, crowdedBytes
	wideningWork, crowdedBytes = 200_000, 10_000
	return func() { wideningWork, crowdedBytes = work, bytes }
}
