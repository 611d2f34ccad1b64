package subproblem

var WorthACore = &worthACore
