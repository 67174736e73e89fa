package layers_test

import (
	"log"
	"os"
	"strings"

	"github.com/siterank/siterank/layers"
)

// Read a graph in one format, and write it in another.
func ExampleRead() {
	g, err := layers.Read(strings.NewReader("home: news about\nnews: home"), layers.ReadOptions{})
	if err != nil {
		log.Panic(err)
	}
	if err := g.Write(os.Stdout, layers.CSV, nil); err != nil {
		log.Panic(err)
	}
	// Output:
	// source,target
	// home,news
	// home,about
	// news,home
}
