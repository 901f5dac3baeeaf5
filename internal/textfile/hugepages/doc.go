// Package hugepages spares large buffers a page fault for every 4 KB, which
// would take an eighth of the time of transforming a module.
package hugepages
