package kv

var VerifyLabels = (*Store).verifyLabels
