// Package stops has functions that never return, by way of another package.
package stops

import "fatal"

func skips()    { fatal.Skip(nil) } // want "never returns"
func fails()    { fatal.Fail(1) }   // want "never returns"
func named()    { fatal.Named() }   // want "never returns"
func wrapper()  { named() }         // want "never returns"
func recovers() { fatal.Recovers() }
