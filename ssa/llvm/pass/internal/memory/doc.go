// Package memory has the passes that turn memory into values.
package memory
