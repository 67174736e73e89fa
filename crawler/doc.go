// Package crawler walks a site strictly breadth first.
//
// Requests run concurrently, but their results are reported in the order of the
// queue. So a site gives the same visits, in the same order, at any concurrency
// and under any page limit.
package crawler
