// Package fold finds the value of an instruction from its operands, without
// adding an instruction.
package fold
