package service

import "fejer/internal/fair"

// Limits bound what clients can cost.
type Limits struct {
	Jobs   int // at once, for one client
	Memory fair.Budget
}

// DefaultLimits are far above what the page needs.
var DefaultLimits = Limits{Jobs: 32, Memory: fair.Budget{Host: 8 << 30, Visitors: 2 << 30, Assured: 16 << 20}}
