package main

import (
	"fmt"
	"strconv"

	"github.com/siterank/siterank/layers"
)

var formatNames = map[string]string{
	"edges":          "an edge list",
	"adjacency":      "an adjacency list",
	"matrix":         "a matrix",
	"matrix-market":  "Matrix Market",
	"pairs":          "a list of pairs",
	"networkx":       "a networkx edge list",
	"pajek":          "Pajek",
	"gml":            "GML",
	"graphml":        "GraphML",
	"dot":            "DOT",
	"csr":            "CSR",
	"screaming-frog": "a Screaming Frog export",
	"sitebulb":       "a Sitebulb export",
	"ahrefs":         "an Ahrefs export",
	"semrush":        "a Semrush export",
	"advertools":     "an advertools export",
	"link-export":    "an export of links",
}

// describeInput says how a graph file was read.
func describeInput(in *layers.Input) string {
	text := formatNames[in.Format]
	if in.SourceColumn != "" {
		text += fmt.Sprintf(", from column %s to column %s", columnName(in.SourceColumn), columnName(in.TargetColumn))
	}
	if in.Undirected {
		text += "; undirected"
	}
	switch {
	case !in.Weighted:
		return text + "; unweighted"
	case in.HasPositions:
		return text + "; weighted by the reader model"
	case in.WeightColumn == "":
		return text + "; weighted"
	case in.SourceColumn == "":
		return text + fmt.Sprintf("; weighted by %q", in.WeightColumn)
	}
	return text + "; weighted by column " + columnName(in.WeightColumn)
}

func columnName(name string) string {
	if _, err := strconv.Atoi(name); err == nil {
		return name
	}
	return strconv.Quote(name)
}

// goesWithoutSaying reports a file in which there was nothing to choose. Only the summary and the JSON describe it.
func goesWithoutSaying(in *layers.Input) bool {
	ends := in.SourceColumn + " " + in.TargetColumn
	isPlainTable := in.Format == "edges" && (ends == "1 2" || ends == "source target")
	isPlainList := in.Format == "adjacency" || in.Format == "pairs"
	return in.Format == "csr" || (isPlainTable || isPlainList) && !in.Undirected && !in.Weighted
}
