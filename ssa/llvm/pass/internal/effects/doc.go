// Package effects says what an instruction may do, and what it may keep when it is
// hoisted, merged or copied.
package effects
