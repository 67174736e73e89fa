# The built-in ad markers. docs/audit.md describes the fields.

- {network: gpt, in: code, has: /gpt.js, match: '(?:tag\\?/js\\?|//[^/"''\s]+)/gpt\.js\b'}
- {network: gpt, in: script, has: googletag., match: 'googletag\.(?:cmd\b|(?:pubads|enableServices|display)\s*\()'}
- {network: gpt, in: script, has: googletag.display, match: 'googletag\.display\s*\(\s*["''`](?P<slot>[\w:.-]+)["''`]\s*\)', slot: true}
- {network: gpt, in: code, has: /google_service.js}
- {network: gpt, in: script, has: GA_googleAddSlot}
- {network: gpt, in: script, has: GA_googleFillSlot, slot: true}
- {network: gpt, in: attribute, has: data-google-query-id}
- {network: gpt, in: url, has: /pubads_impl}
- {network: gpt, in: script, has: defineSlot, match: 'defineSlot\s*\('}
- {network: gpt, in: script, has: defineSlot, match: 'defineSlot\s*\([^;]{1,400}?,\s*["''`](?P<slot>[\w:.-]+)["''`]\s*\)', slot: true}
- {network: gpt, in: script, has: defineOutOfPageSlot, match: 'defineOutOfPageSlot\s*\((?:[^;)]*,\s*["''`](?P<slot>[\w:.-]+)["''`])?', slot: true, out-of-page: true}
- {network: gpt, in: script, has: Slot, match: 'define(?:OutOfPage)?Slot\s*\(\s*\\?["''`]\\?/?(?P<account>\d{3,})[,/\\]', system: admanager.google.com}
- {network: gpt, in: id, has: div-gpt-ad, slot: true}
- {network: gpt, in: id, has: google_ads_iframe_/, match: 'google_ads_iframe_/(?P<account>\d+)', system: admanager.google.com}
- {network: gpt, in: url, has: doubleclick.net/gampad/ad, match: 'iu=(?:/|%2F)(?P<account>\d+)', system: admanager.google.com}

- {network: doubleclick-legacy, in: url, has: doubleclick.net/, match: 'doubleclick\.net/(?:N(?P<account>\d+)/)?ad[ji]?/', system: admanager.google.com, slot: true}
- {network: doubleclick-legacy, in: script, has: doubleclick.net/, match: 'doubleclick\.net/(?:N(?P<account>\d+)/)?(?:ad[ji]|jump)/', system: admanager.google.com}
- {network: doubleclick-legacy, in: link, has: doubleclick.net/, match: 'doubleclick\.net/(?:N(?P<account>\d+)/)?jump/', system: admanager.google.com}

- {network: adsense, in: class, has: adsbygoogle, match: '^ins ', slot: true}
- {network: adsense, in: url, has: /show_ads.js, slot: true}
- {network: adsense, in: code, has: /adsbygoogle.js}
- {network: adsense, in: script, has: /show_ads.js}
- {network: adsense, in: script, has: adsbygoogle, match: 'adsbygoogle\s*(?:\|\|\s*\[\]\s*\))?\.push\s*\('}
- {network: adsense, in: script, has: GS_googleAddAdSenseService, match: 'AdSenseService\s*\(\s*["''](?:ca-)?(?P<account>pub-\d+)', system: google.com, seller: true}
- {network: adsense, in: url, has: googleads.g.doubleclick.net/pagead/ads}
- {network: adsense, in: url, has: /pagead/js/r20}
- {network: adsense, in: code, has: /adsense/search/ads.js}
- {network: adsense, in: code, has: /show_afs_ads.js}
- {network: adsense, in: code, has: adsbygoogle.js, match: 'adsbygoogle\.js\?(?:[^"''\s]*&)?client=ca-(?P<account>pub-\d+)', system: google.com, seller: true}
- {network: adsense, in: attribute, has: data-ad-client, match: 'data-ad-client="\s*(?:ca-)?(?P<account>pub-\d+)', system: google.com, seller: true}
- {network: adsense, in: script, has: google_ad_client, match: 'google_ad_client\\?["'']?\s*[=:]\s*\\?["''](?:ca-)?(?P<account>pub-\d+)', system: google.com, seller: true}
- {network: adsense, in: script, has: google_ad_client, match: 'google_ad_client\\?["'']?\s*[=:]\s*\\?["''](?P<account>ca-[a-z0-9]+_[\w-]+)', system: google.com}

- {network: amp-ad, in: tag, has: amp-ad, slot: true}
- {network: amp-ad, in: tag, has: amp-embed, slot: true}
- {network: amp-ad, in: tag, has: amp-auto-ads}
- {network: amp-ad, in: tag, has: amp-ad, match: 'data-slot="/?(?P<account>\d{3,})[,/]', system: admanager.google.com}

- {network: prebid, in: code, has: prebid, match: '(?:^|[/"''])prebid(?:[\d._-][\w.-]*)?\.js\b|/prebid\.js@'}
- {network: prebid, in: script, has: addAdUnits}
- {network: prebid, in: script, has: pbjs., match: 'pbjs\.(?:que\b|cmd\b|requestBids\s*\()'}
- {network: prebid, in: script, has: medianet, match: 'medianet["'']\s*,\s*["'']?params["'']?\s*:\s*\{[^}]*?\bcid["'']?\s*:\s*["''](?P<account>8CU\w+)', system: media.net, seller: true}
- {network: prebid, in: script, has: rubicon, match: 'rubicon["'']\s*,\s*["'']?params["'']?\s*:\s*\{[^}]*?accountId["'']?\s*:\s*["'']?(?P<account>\d+)', system: rubiconproject.com, seller: true}
- {network: prebid, in: script, has: pubmatic, match: 'pubmatic["'']\s*,\s*["'']?params["'']?\s*:\s*\{[^}]*?publisherId["'']?\s*:\s*["'']?(?P<account>\d+)', system: pubmatic.com, seller: true}
- {network: prebid, in: script, has: onetag, match: 'onetag["'']\s*,\s*["'']?params["'']?\s*:\s*\{[^}]*?pubId["'']?\s*:\s*["''](?P<account>\w+)', system: onetag.com, seller: true}
- {network: prebid, in: script, has: appnexus, match: 'appnexus["'']\s*,\s*["'']?params["'']?\s*:\s*\{[^}]*?\bmember["'']?\s*:\s*["'']?(?P<account>\d+)', system: appnexus.com, seller: true}
# A browser writes out the first seller of Prebid's supply chain in this form.
- {network: prebid, in: script, has: pbjs.schain, match: 'pbjs\.schain\(\{"asi":"(?P<system>[\w.-]+)","sid":"(?P<account>[\w.-]+)"', seller: true}

- {network: amazon, in: code, has: /apstag.js}
- {network: amazon, in: code, has: /amzn_ads.js}
- {network: amazon, in: script, has: apstag.init, match: 'apstag\.init\s*\((?:[^;]{0,300}?pubID["'']?\s*:\s*["'']?(?P<account>[\da-f]{8}-[\da-f-]{27}|\d{3,6}\b))?', system: aps.amazon.com, seller: true}
- {network: amazon, in: url, has: amazon-adsystem.com/e/dtb/bid, match: '[?&]src=(?P<account>\d{4})\b', system: aps.amazon.com, seller: true}

- {network: taboola, in: script, has: _taboola, match: '\b_taboola\s*(?:\.push|=)'}
- {network: taboola, in: id, has: taboola-, match: '^div .*id="taboola-[^"]*(?:below|above|right|left|mid|top|bottom|article|thumbnail|feed|widget|rail|stream|container|home|ad|\d)', slot: true}
- {network: taboola, in: code, has: libtrc, match: 'libtrc\\?/(?P<account>[\w-]+)\\?/loader\.js', system: taboola.com}

- {network: outbrain, in: class, has: OUTBRAIN, match: 'data-widget-id=', slot: true}
- {network: outbrain, in: attribute, has: data-ob-template, match: 'data-ob-template="(?P<account>[^"]+)', system: outbrain.com}
- {network: outbrain, in: code, has: /outbrain.js, match: '(?:outbrain\.com|/\\?/[^/"''\s]+)\\?/outbrain\.js'}

- {network: medianet, in: code, has: contextual.media.net, match: 'contextual\.media\.net(?:[^"''\s]*?[?&;]cid=(?P<account>8CU\w+))?', system: media.net, seller: true}
- {network: medianet, in: script, has: _mNDetails.loadTag, match: 'loadTag\s*\(\s*["''](?P<slot>\w+)', slot: true}
- {network: medianet, in: script, has: medianet_crid, match: 'medianet_crid\s*=', slot: true}

- {network: ezoic, in: code, has: ezojs.com/, match: 'ezojs\.com/(?:ezoic/(?:sa\b|ezoic)|basicads|ezoic\.js)'}
- {network: ezoic, in: id, has: ezoic-pub-ad-placeholder-, slot: true}

- {network: mediavine, in: code, has: scripts.mediavine.com, match: 'scripts\.mediavine\.com\\?/tags\\?/(?P<account>[\w-]+)\.js', system: mediavine.com}
- {network: mediavine, in: code, has: scripts.scriptwrapper.com, match: 'scriptwrapper\.com\\?/tags\\?/(?P<account>[\w-]+)\.js', system: mediavine.com}

- {network: raptive, in: code, has: ads.adthrive.com}
- {network: raptive, in: code, has: /ads.min.js, match: '/sites\\?/(?P<account>[\da-f]{24})\\?/ads\.min\.js', system: raptive.com}

- {network: carbon, in: url, has: /carbon.js, match: 'carbon\.js\?(?:.*&)?(?:serve|zoneid)=(?P<account>\w+)', system: carbonads.net, slot: true}
- {network: carbon, in: script, has: /carbon.js, match: 'carbon\.js\?serve=(?P<account>\w+)?', system: carbonads.net}
- {network: ethicalads, in: attribute, has: data-ea-publisher, match: 'data-ea-publisher="(?P<account>[^"]+)', system: ethicalads.io, slot: true}
- {network: ethicalads, in: code, has: ethicalads.min.js}
- {network: buysellads, in: script, has: _bsa.init, match: '_bsa\.init\s*\((?:\s*["''][^"'']*["'']\s*,\s*["''](?P<account>\w+))?', system: buysellads.com}
- {network: buysellads, in: code, has: buysellads.com/ac/bsa.js}

- {network: yandex, in: id, has: yandex_rtb_, match: 'yandex_rtb_(?:R-[A-Z]+-(?P<account>\d+))?', system: yandex.com, slot: true}
- {network: yandex, in: script, has: AdvManager, match: 'blockId["'']?\s*:\s*["'']R-[A-Z]+-(?P<account>\d+)', system: yandex.com}

- {network: affiliate, in: link, has: //amzn.to/}
- {network: affiliate, in: link, has: amazon., match: '//(?:www\.)?amazon\.[a-z.]+/.*[?&]tag=[\w-]+-2\d\b'}
- {network: affiliate, in: link, has: //go.skimresources.com/}
- {network: affiliate, in: link, has: //go.redirectingat.com/}
- {network: affiliate, in: link, has: //www.awin1.com/}
- {network: affiliate, in: link, has: shareasale.com/r.cfm}
- {network: affiliate, in: code, has: .skimlinks.js, match: '(?P<account>\d+X\d+)\.skimlinks\.js', system: skimlinks.com}
- {network: affiliate, in: url, has: amazon-adsystem.com/widgets/, slot: true}

# Ad servers that a site can host itself, and its CMS's ad plugins.
- {network: revive, in: attribute, has: data-revive-zoneid, slot: true}
- {network: revive, in: code, has: /delivery/, match: '/delivery/(?:asyncjs|spcjs|spc|ajs|afr|avw)\.php'}
- {network: revive, in: code, has: '.php?zoneid=', match: '/(?:ajs|afr|avw|adjs|adframe|adview)\.php\?zoneid='}
- {network: revive, in: script, has: OA_show(}
- {network: advancedads, in: script, has: advads_tracking_ads, match: 'advads_tracking_ads\s*=\s*[\[{][^;\[]*\[?\d'}
- {network: advancedads, in: script, has: advads_passive_placements, match: 'advads_passive_placements\s*=\s*\{\s*"'}
- {network: advancedads, in: url, has: /plugins/advanced-ads}
- {network: advancedads, in: script, has: advadsTracking}
- {network: advancedads, in: class, has: advads-}
- {network: adrotate, in: class, has: gofollow, match: 'data-track=', slot: true}
- {network: adsanity, in: class, has: adsanity-single, slot: true}
- {network: quads, in: class, has: quads-location, slot: true}
- {network: adbutler, in: code, has: servedbyadbutler.com/}
- {network: adbutler, in: script, has: AdButler.register, slot: true}
- {network: adbutler, in: script, has: AdButler.ads.push}
- {network: broadstreet, in: tag, has: broadstreet-zone, slot: true}
- {network: broadstreet, in: code, has: broadstreetads.com/init}

# Networks whose markup shows their slots.
- {network: wordads, in: id, has: atatags-, slot: true}
- {network: wordads, in: script, has: __ATA, match: '__ATA(?:_PP\s*=|\.(?:cmd|init\w*)\b)'}
- {network: wordads, in: code, has: .pubmine.com/, match: '//[sc]\d?\.pubmine\.com/'}
- {network: wordads, in: class, has: wordads-ad-wrapper}
- {network: wordads, in: script, has: wa_smart, match: 'wa_smart\s*=|wa_smart\.cmd'}
- {network: stroeer, in: code, has: stroeerdigitalgroup.de/metatag}
- {network: stroeer, in: script, has: SDG.Publisher.}
- {network: stroeer, in: script, has: SDG.Publisher.registerSlot, match: 'registerSlot\s*\([^,;]+,\s*["''](?P<slot>[\w:.-]+)', slot: true}
- {network: plista, in: attribute, has: data-widget, match: 'data-widget="plista_widget', slot: true}
- {network: plista, in: code, has: plista.com/, match: 'static[\w-]*\.plista\.com/'}
- {network: plista, in: script, has: plista_widget_}
- {network: traffective, in: code, has: cdntrf.com/}
- {network: traffective, in: attribute, has: data-traffectiveconf}
- {network: traffective, in: id, has: traffective-ad-, slot: true}
- {network: nitropay, in: code, has: nitropay.com/ads-}
- {network: nitropay, in: script, has: createAd, match: 'nitroAds["''\]]*\.createAd\s*\((?:\s*["''](?P<slot>[\w:.-]+))?'}
- {network: iqdigital, in: id, has: iqadtile, slot: true}
- {network: iqdigital, in: code, has: iqadcontroller}
- {network: iqdigital, in: script, has: AdController., match: 'AdController\.(?:render|stage|finalize|initialize)\s*\('}
- {network: m32, in: attribute, has: data-m32-ad, slot: true}
- {network: m32, in: code, has: m32.media/madops}
- {network: audienzz, in: code, has: adnz.co/, match: 'adnz\.co/(?:header|dmp/publisher)'}
- {network: audienzz, in: id, has: adnz_, slot: true}
- {network: adspirit, in: attribute, has: data-asm-host, slot: true}
- {network: adspirit, in: code, has: adspirit., match: 'adspirit\.(?:de|net)/ad(?:async|script|frame|view)'}
- {network: freestar, in: attribute, has: data-freestar-ad, slot: true}
- {network: freestar, in: code, has: /pubfig.min.js}
- {network: freestar, in: script, has: freestar., match: 'freestar\.(?:queue|config|newAdSlots)\b'}
- {network: shemedia, in: script, has: blogherads., match: 'blogherads\.(?:adq|defineSlot)\b'}
- {network: shemedia, in: url, has: ads.blogherads.com/}
- {network: shemedia, in: id, has: skm-ad-, slot: true}
- {network: sovrn, in: code, has: lijit.com/, match: 'lijit\.com/(?:www/|delivery/|res/)'}
- {network: sovrn, in: url, has: get.s-onetag.com/}
- {network: connatix, in: code, has: connatix.com/, match: 'connatix\.com/(?:connatix\.|min/connatix|p/)'}
- {network: infolinks, in: code, has: /infolinks_main.js}
- {network: infolinks, in: script, has: infolinks_pid, match: 'infolinks_pid\s*=\s*["'']?(?P<account>\d+)', system: infolinks.com}
- {network: adnuntius, in: code, has: adnuntius.com/, match: '(?:tags|cdn|delivery)\.adnuntius\.com/'}
- {network: adnuntius, in: id, has: adn-, match: 'id="adn-[\da-f]{6,}', slot: true}
- {network: adverticum, in: class, has: goAdverticum, slot: true}
- {network: adverticum, in: code, has: adverticum.net/, match: 'adverticum\.net/(?:g3\.js|scripts/|js\.prm)'}
- {network: mgid, in: attribute, has: data-type, match: 'data-type="_mgwidget"', slot: true}
- {network: adfox, in: id, has: adfox_, slot: true}
- {network: playwire, in: attribute, has: data-pw-desk, slot: true}
- {network: venatus, in: class, has: vm-placement, slot: true}
- {network: publift, in: attribute, has: data-fuse, slot: true}

# Further networks, known by their loaders. An advertiser's own tracking tag is no sign of ads, so none is listed.
- {network: wtg, in: url, has: lib.wtg-ads.com/}
- {network: playwire, in: code, has: cdn.intergient.com/}
- {network: publift, in: code, has: cdn.fuseplatform.net/}
- {network: snigel, in: code, has: cdn.snigelweb.com/adengine}
- {network: monumetric, in: code, has: monu.delivery/site/}
- {network: setupad, in: url, has: stpd.cloud/}
- {network: adpushup, in: code, has: /adpushup.js}
- {network: venatus, in: code, has: hb.vntsm.com/}
- {network: newormedia, in: url, has: cdn.thisiswaldo.com/}
- {network: themoneytizer, in: url, has: ads.themoneytizer.com/}
- {network: yieldlove, in: code, has: /yieldlove-bidder.js}
- {network: yieldlab, in: url, has: ad.yieldlab.net/}
- {network: adition, in: url, has: adition.com/js}
- {network: adform, in: url, has: adform.net/adx/}
- {network: adocean, in: url, has: adocean.pl/files/js/ado.js}
- {network: adtech, in: url, has: adtech.de/addyn}
- {network: xandr, in: code, has: adnxs.com/ast/ast.js}
- {network: xandr, in: url, has: adnxs.com/ttj}
- {network: xandr, in: script, has: apntag.defineTag}
- {network: smartadserver, in: script, has: sas.cmd.push}
- {network: rubicon, in: url, has: ads.rubiconproject.com/}
- {network: pubmatic, in: code, has: ads.pubmatic.com/AdServer/js/pwt}
- {network: kevel, in: code, has: adzerk.net/ados.js}
- {network: ligatus, in: url, has: a.ligatus.com/}
- {network: seedtag, in: url, has: seedtag.com/t/}
- {network: gumgum, in: url, has: js.gumgum.com/services.js}
- {network: primis, in: url, has: live.primis.tech/live/}
- {network: vidoomy, in: url, has: ads.vidoomy.com/}
- {network: dianomi, in: url, has: dianomi.com/js/contextfeed}
- {network: adskeeper, in: url, has: jsc.adskeeper.}
- {network: adblade, in: url, has: web.adblade.com/js/ads}
- {network: contentad, in: code, has: api.content-ad.net/}
- {network: chitika, in: code, has: chitika.net/getads.js}
- {network: bidvertiser, in: url, has: bidvertiser.com/BidVertiser}
- {network: propellerads, in: code, has: '.com/apu.php?zoneid='}
- {network: exoclick, in: code, has: /ad-provider.js}
- {network: a-ads, in: url, has: //ad.a-ads.com/}
- {network: adfox, in: script, has: Ya.adfoxCode}
- {network: adup, in: code, has: s.d.adup-tech.com/}
- {network: twiago, in: url, has: a.twiago.com/}
- {network: seedingalliance, in: url, has: nativendo.de/cds/}
- {network: symplr, in: url, has: cdns.symplr.de/}
- {network: adalliance, in: url, has: adctrl.emsmobile.de/}
- {network: burdaforward, in: code, has: a.bf-ad.net/}
- {network: hubvisor, in: url, has: cdn.hubvisor.io/wrapper}
- {network: optidigital, in: url, has: scripts.opti-digital.com/tags}
- {network: r2b2, in: url, has: delivery.r2b2.}
- {network: seznam, in: code, has: ssp.seznam.cz/static/js/ssp.js}
- {network: imobile, in: url, has: imp-adedge.i-mobile.co.jp/}
- {network: microad, in: url, has: j.microad.net/js/}
- {network: geniee, in: url, has: js.gsspcln.jp/}
- {network: kakao, in: url, has: /kas/static/ba.min.js}
- {network: baidu, in: code, has: cpro.baidustatic.com/cpro/ui/}
- {network: gourmetads, in: url, has: gourmetads.com/}
- {network: smartadserver, in: url, has: smartadserver.com/}
- {network: smartadserver, in: code, has: sascdn.com/tag/}
- {network: criteo, in: code, has: criteo.net/js/ld/publishertag}
- {network: index, in: url, has: indexww.com/ht/}
- {network: openx, in: url, has: openx.net/w/}
- {network: sharethrough, in: url, has: native.sharethrough.com/}
- {network: teads, in: url, has: a.teads.tv/page/}
- {network: mgid, in: code, has: jsc.mgid.com/}
- {network: revcontent, in: url, has: assets.revcontent.com/}
- {network: nativo, in: url, has: s.ntv.io/serve/}
- {network: zergnet, in: id, has: zergnet-widget, slot: true}

# A site's own containers, which count only where no network's slot is found. containers.go knows the less certain names.
- {network: unknown, in: class, has: ad, match: '^(?:div|aside|section) .*class="(?:[^"]* )?(?:ad[-_]?(?:slot|unit|placeholder)[" ]|advert[" ].*data-ad)', slot: true}
