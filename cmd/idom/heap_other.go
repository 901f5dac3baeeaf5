//go:build !linux

package main

func respectAddressSpace() {}
