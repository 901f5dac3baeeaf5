// Package flow has the passes that reshape the control-flow graph.
package flow
