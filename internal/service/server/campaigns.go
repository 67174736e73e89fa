package server

import (
	"bytes"
	"cmp"
	"errors"
	"fmt"
	"net/http"

	"go.uber.org/zap"

	"github.com/siterank/siterank/internal/audit/placements"
	"github.com/siterank/siterank/internal/audit/sites"
	"github.com/siterank/siterank/internal/job/campaign"
	"github.com/siterank/siterank/internal/job/config"
	"github.com/siterank/siterank/internal/report"
	"github.com/siterank/siterank/internal/run/settings"
	"github.com/siterank/siterank/internal/service/schedule"
	"github.com/siterank/siterank/store"
)

type campaignRequest struct {
	// Placements is a report's bytes, in base64, and Name that of its file.
	Placements []byte          `json:"placements"`
	Name       string          `json:"name"`
	Settings   settings.Values `json:"settings"`
}

type campaignNumber struct {
	Campaign int64 `json:"campaign"`
}

func (c campaignRequest) plan() (campaign.Plan, error) {
	const mostAtOnce = 32
	p := campaign.Plan{Source: cmp.Or(c.Name, "an uploaded report"), Options: config.DefaultCampaign()}
	if err := checkRemote(c.Settings); err != nil {
		return p, err
	}
	if err := p.Options.Apply(c.Settings); err != nil {
		return p, err
	}
	if p.Options.Parallel > mostAtOnce || p.Options.Settings.Crawl.Concurrency > mostConnections {
		return p, fmt.Errorf("parallel goes up to %d here, and concurrency up to %d", mostAtOnce, mostConnections)
	}
	if len(c.Placements) == 0 {
		return p, errors.New("a campaign needs a placement report")
	}
	_, err := unpack(c.Placements)
	if err = cmp.Or(err, p.Options.Check()); err == nil {
		p.Report, err = placements.Read(bytes.NewReader(c.Placements), p.Options.Audit.Report)
	}
	if err == nil && !p.Options.Fleet {
		err = campaign.CheckBrowser(p.Options)
	}
	return p, err
}

func (s *Server) startCampaign(_ http.ResponseWriter, r *http.Request) (campaignNumber, error) {
	request, err := decode[campaignRequest](r)
	if err != nil {
		return campaignNumber{}, err
	}
	plan, err := request.plan()
	if err == nil && plan.Options.Fleet && !s.Store.IsPostgres() {
		err = schedule.ErrNoFleet
	}
	if err != nil {
		return campaignNumber{}, badRequest(err)
	}
	return s.auditInBackground(func() (int64, error) { return campaign.Begin(r.Context(), s.Store, plan) })
}

func (s *Server) resumeCampaign(_ http.ResponseWriter, r *http.Request) (campaignNumber, error) {
	e, err := s.findCampaign(nil, r)
	if err == nil && e.Status != store.Interrupted {
		err = refusal(http.StatusConflict, "campaign %d is %s", e.Campaign, e.Status)
	}
	if err != nil {
		return campaignNumber{}, err
	}
	return s.auditInBackground(func() (int64, error) { return e.Campaign, nil })
}

// auditInBackground takes the place of one crawl from the page.
func (s *Server) auditInBackground(begin func() (int64, error)) (campaignNumber, error) {
	if err := s.takeCrawlSlot(); err != nil {
		return campaignNumber{}, err
	}
	id, err := begin()
	if err != nil {
		<-s.crawls
		return campaignNumber{}, err
	}
	s.liveCampaigns.Store(id, true)
	s.background.Go(func() {
		defer func() { <-s.crawls }()
		defer s.liveCampaigns.Delete(id)
		if err := s.scheduler.AuditCampaign(s.lifetime, id, nil); err != nil {
			s.Log.Warn("a campaign from the page ended early", zap.Int64("campaign", id), zap.Error(err))
		}
	})
	return campaignNumber{id}, nil
}

func (s *Server) stopCampaign(_ http.ResponseWriter, r *http.Request) (campaignNumber, error) {
	e, err := s.findCampaign(nil, r)
	if err != nil {
		return campaignNumber{}, err
	}
	return campaignNumber{e.Campaign}, campaign.Release(r.Context(), s.Store, e.Campaign)
}

func (s *Server) listCampaigns(w http.ResponseWriter, r *http.Request) ([]campaign.Entry, error) {
	at, err := windowOf(r)
	if err != nil {
		return nil, err
	}
	name, err := textParameter(r, "name")
	if err != nil {
		return nil, err
	}
	list, err := campaign.List(r.Context(), s.Store, campaign.Filter{Name: name, Limit: at.offset + at.limit + 1})
	return cut(w, r, at, list), err
}

func (s *Server) findCampaign(_ http.ResponseWriter, r *http.Request) (campaign.Entry, error) {
	e, err := campaign.Find(r.Context(), s.Store, r.PathValue("campaign"))
	if _, isLive := s.liveCampaigns.Load(e.Campaign); isLive && e.Status == store.Interrupted { // It is only just starting, or still stopping.
		e.Status = store.Running
	}
	return e, err
}

func (s *Server) loadCampaign(r *http.Request) (*sites.Result, error) {
	e, err := s.findCampaign(nil, r)
	if err != nil {
		return nil, err
	}
	return campaign.Load(r.Context(), s.Store, e.Campaign)
}

func (s *Server) showCampaign(w http.ResponseWriter, r *http.Request) (*sites.Result, error) {
	at, err := windowOf(r)
	if err != nil {
		return nil, err
	}
	result, err := s.loadCampaign(r)
	if err == nil {
		result.Sites = cut(w, r, at, result.Sites)
	}
	return result, err
}

func (s *Server) viewCampaign(_ http.ResponseWriter, r *http.Request) (*report.Campaign, error) {
	result, err := s.loadCampaign(r)
	if err != nil {
		return nil, err
	}
	layouts, err := campaign.Layouts(r.Context(), s.Store, result)
	return report.NewCampaign(result, layouts), err
}

func (s *Server) downloadCampaignReport(w http.ResponseWriter, r *http.Request) {
	data, err := s.viewCampaign(w, r)
	if err != nil {
		fail(w, err)
		return
	}
	download(w, "text/html", fmt.Sprintf("siterank-campaign-%d.html", data.Campaign), data.Write)
}

func (s *Server) downloadExclusions(w http.ResponseWriter, r *http.Request) {
	result, err := s.loadCampaign(r)
	if err != nil {
		fail(w, err)
		return
	}
	download(w, "text/plain", fmt.Sprintf("siterank-exclusions-%d.txt", result.Campaign), result.Exclusions().Write)
}
