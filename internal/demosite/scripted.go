package demosite

import (
	"encoding/json"
	"html/template"
	"math/rand/v2"
)

// addEvents adds a client-rendered section. Without --render it is one empty page.
func (s *Site) addEvents(rng *rand.Rand) {
	type event struct {
		Title string   `json:"title"`
		Text  []string `json:"text"`
	}
	var events []event
	for _, subject := range subjects[:8] {
		events = append(events, event{"An evening about " + subject, []string{paragraph(rng), paragraph(rng), paragraph(rng), paragraph(rng)}})
	}
	list, _ := json.Marshal(events) // Plain data always encodes.
	s.files["/events/list.json"] = [2]string{"application/json", string(list)}

	guide := s.add(rng, "/events/", "What is on", 0)
	guide.ads = template.HTML(gptSlots)
	guide.app = `<div id="app"></div><script src="/events/app.js"></script>`
	s.pages["/"].linkTo(guide)
}

const trendingAds = gptLoader + `<script defer src="/trending/ads.js"></script>`

// addTrending adds a made-for-advertising section, whose faults only --layout can see.
func (s *Site) addTrending(rng *rand.Rand) {
	titles := []string{"Harbour stars then and now", "Twelve foods that sailors avoid", "This trick with a rope stuns everyone"}
	index := s.add(rng, "/trending/", "Trending", 2)
	s.pages["/about/"].linkTo(index)
	for _, title := range titles {
		story := s.add(rng, "/trending/"+slug(title), title, 3)
		story.ads = trendingAds
		index.linkTo(story)
	}
}
