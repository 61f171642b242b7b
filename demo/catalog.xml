<?xml version="1.0" encoding="UTF-8"?>
<!-- The demo catalogue. Every title, author, publisher and number in it is invented. -->
<bibRecords>
  <!-- The item that the examples request. -->
  <bibRecord>
    <bib>
      <owningInstitutionId>PUL</owningInstitutionId>
      <owningInstitutionBibId>demo-1</owningInstitutionBibId>
      <content><collection xmlns="http://www.loc.gov/MARC21/slim">
        <record>
          <leader>00000nam a2200000 a 4500</leader>
          <controlfield tag="001">demo-1</controlfield>
          <controlfield tag="008">200101s2011    xx                  eng d</controlfield>
          <datafield tag="020" ind1=" " ind2=" "><subfield code="a">9780000000026</subfield></datafield>
          <datafield tag="110" ind1="2" ind2=" "><subfield code="a">Coastal Heritage Trust</subfield></datafield>
          <datafield tag="245" ind1="1" ind2="0"><subfield code="a">Lighthouses of the northern coast :</subfield><subfield code="b">an illustrated history</subfield></datafield>
          <datafield tag="260" ind1=" " ind2=" "><subfield code="a">Portland</subfield><subfield code="b">Saltmarsh Press</subfield><subfield code="c">2011</subfield></datafield>
          <datafield tag="650" ind1=" " ind2="0"><subfield code="a">Lighthouses</subfield></datafield>
        </record>
      </collection></content>
    </bib>
    <holdings><holding>
      <owningInstitutionHoldingsId>h-1</owningInstitutionHoldingsId>
      <content><collection xmlns="http://www.loc.gov/MARC21/slim">
        <record>
          <datafield tag="852" ind1="0" ind2=" "><subfield code="b">offsite</subfield><subfield code="h">VK1024 .L54 2011</subfield></datafield>
        </record>
      </collection></content>
      <items>
        <content><collection xmlns="http://www.loc.gov/MARC21/slim">
          <record>
            <datafield tag="876" ind1=" " ind2=" "><subfield code="a">i-54322</subfield><subfield code="p">PULTST54322</subfield><subfield code="h"></subfield><subfield code="t">1</subfield><subfield code="l">RECAP</subfield></datafield>
            <datafield tag="900" ind1=" " ind2=" "><subfield code="a">Shared</subfield><subfield code="b">PA</subfield></datafield>
          </record>
        </collection></content>
      </items>
    </holding></holdings>
  </bibRecord>
  <!-- Held Shared by two partners: see CULTST10001. -->
  <bibRecord>
    <bib>
      <owningInstitutionId>PUL</owningInstitutionId>
      <owningInstitutionBibId>demo-2</owningInstitutionBibId>
      <content><collection xmlns="http://www.loc.gov/MARC21/slim">
        <record>
          <leader>00000nam a2200000 a 4500</leader>
          <controlfield tag="001">demo-2</controlfield>
          <controlfield tag="008">200101s2009    xx                  eng d</controlfield>
          <datafield tag="020" ind1=" " ind2=" "><subfield code="a">9780000000019</subfield></datafield>
          <datafield tag="110" ind1="2" ind2=" "><subfield code="a">Harbour Survey Office</subfield></datafield>
          <datafield tag="245" ind1="1" ind2="2"><subfield code="a">A field guide to tide pools</subfield></datafield>
          <datafield tag="260" ind1=" " ind2=" "><subfield code="a">Boston</subfield><subfield code="b">Saltmarsh Press</subfield><subfield code="c">2009</subfield></datafield>
          <datafield tag="650" ind1=" " ind2="0"><subfield code="a">Tide pool ecology</subfield></datafield>
        </record>
      </collection></content>
    </bib>
    <holdings><holding>
      <owningInstitutionHoldingsId>h-2</owningInstitutionHoldingsId>
      <content><collection xmlns="http://www.loc.gov/MARC21/slim">
        <record>
          <datafield tag="852" ind1="0" ind2=" "><subfield code="b">offsite</subfield><subfield code="h">QH541.5.S35 F54 2009</subfield></datafield>
        </record>
      </collection></content>
      <items>
        <content><collection xmlns="http://www.loc.gov/MARC21/slim">
          <record>
            <datafield tag="876" ind1=" " ind2=" "><subfield code="a">i-54323</subfield><subfield code="p">PULTST54323</subfield><subfield code="h"></subfield><subfield code="t">1</subfield><subfield code="l">RECAP</subfield></datafield>
            <datafield tag="900" ind1=" " ind2=" "><subfield code="a">Shared</subfield><subfield code="b">PA</subfield></datafield>
          </record>
        </collection></content>
      </items>
    </holding></holdings>
  </bibRecord>
  <!-- A set in three volumes. -->
  <bibRecord>
    <bib>
      <owningInstitutionId>PUL</owningInstitutionId>
      <owningInstitutionBibId>demo-3</owningInstitutionBibId>
      <content><collection xmlns="http://www.loc.gov/MARC21/slim">
        <record>
          <leader>00000nam a2200000 a 4500</leader>
          <controlfield tag="001">demo-3</controlfield>
          <controlfield tag="008">200101s1962    xx                  eng d</controlfield>
          <datafield tag="110" ind1="2" ind2=" "><subfield code="a">Inland Waterways Society</subfield></datafield>
          <datafield tag="245" ind1="1" ind2="4"><subfield code="a">The history of canals and towpaths</subfield></datafield>
          <datafield tag="260" ind1=" " ind2=" "><subfield code="a">London</subfield><subfield code="b">Lock &amp; Weir</subfield><subfield code="c">1962</subfield></datafield>
          <datafield tag="650" ind1=" " ind2="0"><subfield code="a">Canals</subfield></datafield>
        </record>
      </collection></content>
    </bib>
    <holdings><holding>
      <owningInstitutionHoldingsId>h-3</owningInstitutionHoldingsId>
      <content><collection xmlns="http://www.loc.gov/MARC21/slim">
        <record>
          <datafield tag="852" ind1="0" ind2=" "><subfield code="b">offsite</subfield><subfield code="h">TC744 .H57</subfield></datafield>
          <datafield tag="866" ind1=" " ind2="0"><subfield code="a">v. 1-3</subfield></datafield>
        </record>
      </collection></content>
      <items>
        <content><collection xmlns="http://www.loc.gov/MARC21/slim">
          <record>
            <datafield tag="876" ind1=" " ind2=" "><subfield code="a">i-54331</subfield><subfield code="p">PULTST54331</subfield><subfield code="h"></subfield><subfield code="t">1</subfield><subfield code="3">v. 1</subfield><subfield code="l">RECAP</subfield></datafield>
            <datafield tag="900" ind1=" " ind2=" "><subfield code="a">Shared</subfield><subfield code="b">PA</subfield></datafield>
          </record>
          <record>
            <datafield tag="876" ind1=" " ind2=" "><subfield code="a">i-54332</subfield><subfield code="p">PULTST54332</subfield><subfield code="h"></subfield><subfield code="t">1</subfield><subfield code="3">v. 2</subfield><subfield code="l">RECAP</subfield></datafield>
            <datafield tag="900" ind1=" " ind2=" "><subfield code="a">Shared</subfield><subfield code="b">PA</subfield></datafield>
          </record>
          <record>
            <datafield tag="876" ind1=" " ind2=" "><subfield code="a">i-54333</subfield><subfield code="p">PULTST54333</subfield><subfield code="h"></subfield><subfield code="t">1</subfield><subfield code="3">v. 3</subfield><subfield code="l">RECAP</subfield></datafield>
            <datafield tag="900" ind1=" " ind2=" "><subfield code="a">Shared</subfield><subfield code="b">PA</subfield></datafield>
          </record>
        </collection></content>
      </items>
    </holding></holdings>
  </bibRecord>
  <!-- Two pamphlets bound as one item. -->
  <bibRecord>
    <bib>
      <owningInstitutionId>PUL</owningInstitutionId>
      <owningInstitutionBibId>demo-4</owningInstitutionBibId>
      <content><collection xmlns="http://www.loc.gov/MARC21/slim">
        <record>
          <leader>00000nam a2200000 a 4500</leader>
          <controlfield tag="001">demo-4</controlfield>
          <controlfield tag="008">200101s1854    xx                  eng d</controlfield>
          <datafield tag="245" ind1="0" ind2="0"><subfield code="a">On the keeping of bees in towns</subfield></datafield>
          <datafield tag="260" ind1=" " ind2=" "><subfield code="a">Philadelphia</subfield><subfield code="b">Printed for the Apiary Club</subfield><subfield code="c">1854</subfield></datafield>
          <datafield tag="650" ind1=" " ind2="0"><subfield code="a">Bee culture</subfield></datafield>
        </record>
      </collection></content>
    </bib>
    <holdings><holding>
      <owningInstitutionHoldingsId>h-pamphlets</owningInstitutionHoldingsId>
      <content><collection xmlns="http://www.loc.gov/MARC21/slim">
        <record>
          <datafield tag="852" ind1="0" ind2=" "><subfield code="b">offsite</subfield><subfield code="h">SF523 .P35</subfield></datafield>
        </record>
      </collection></content>
      <items>
        <content><collection xmlns="http://www.loc.gov/MARC21/slim">
          <record>
            <datafield tag="876" ind1=" " ind2=" "><subfield code="a">i-54340</subfield><subfield code="p">PULTST54340</subfield><subfield code="h">In Library Use</subfield><subfield code="t">1</subfield><subfield code="l">RECAP</subfield></datafield>
            <datafield tag="900" ind1=" " ind2=" "><subfield code="a">Shared</subfield><subfield code="b">PA</subfield></datafield>
          </record>
        </collection></content>
      </items>
    </holding></holdings>
  </bibRecord>
  <bibRecord>
    <bib>
      <owningInstitutionId>PUL</owningInstitutionId>
      <owningInstitutionBibId>demo-5</owningInstitutionBibId>
      <content><collection xmlns="http://www.loc.gov/MARC21/slim">
        <record>
          <leader>00000nam a2200000 a 4500</leader>
          <controlfield tag="001">demo-5</controlfield>
          <controlfield tag="008">200101s1855    xx                  eng d</controlfield>
          <datafield tag="245" ind1="0" ind2="2"><subfield code="a">A reply to the keepers of bees</subfield></datafield>
          <datafield tag="260" ind1=" " ind2=" "><subfield code="a">Philadelphia</subfield><subfield code="b">Printed for the Householders League</subfield><subfield code="c">1855</subfield></datafield>
          <datafield tag="650" ind1=" " ind2="0"><subfield code="a">Bee culture</subfield></datafield>
        </record>
      </collection></content>
    </bib>
    <holdings><holding>
      <owningInstitutionHoldingsId>h-pamphlets</owningInstitutionHoldingsId>
      <content><collection xmlns="http://www.loc.gov/MARC21/slim">
        <record>
          <datafield tag="852" ind1="0" ind2=" "><subfield code="b">offsite</subfield><subfield code="h">SF523 .P35</subfield></datafield>
        </record>
      </collection></content>
      <items>
        <content><collection xmlns="http://www.loc.gov/MARC21/slim">
          <record>
            <datafield tag="876" ind1=" " ind2=" "><subfield code="a">i-54340</subfield><subfield code="p">PULTST54340</subfield><subfield code="h">In Library Use</subfield><subfield code="t">1</subfield><subfield code="l">RECAP</subfield></datafield>
            <datafield tag="900" ind1=" " ind2=" "><subfield code="a">Shared</subfield><subfield code="b">PA</subfield></datafield>
          </record>
        </collection></content>
      </items>
    </holding></holdings>
  </bibRecord>
  <!-- Owner code PB goes to one reading room only. -->
  <bibRecord>
    <bib>
      <owningInstitutionId>PUL</owningInstitutionId>
      <owningInstitutionBibId>demo-6</owningInstitutionBibId>
      <content><collection xmlns="http://www.loc.gov/MARC21/slim">
        <record>
          <leader>00000nam a2200000 a 4500</leader>
          <controlfield tag="001">demo-6</controlfield>
          <controlfield tag="008">200101s1887    xx                  eng d</controlfield>
          <datafield tag="110" ind1="2" ind2=" "><subfield code="a">Guild of Chartmakers</subfield></datafield>
          <datafield tag="245" ind1="1" ind2="0"><subfield code="a">Atlas of imaginary islands</subfield></datafield>
          <datafield tag="260" ind1=" " ind2=" "><subfield code="a">Edinburgh</subfield><subfield code="b">Compass Rose</subfield><subfield code="c">1887</subfield></datafield>
          <datafield tag="650" ind1=" " ind2="0"><subfield code="a">Geographical myths</subfield></datafield>
        </record>
      </collection></content>
    </bib>
    <holdings><holding>
      <owningInstitutionHoldingsId>h-6</owningInstitutionHoldingsId>
      <content><collection xmlns="http://www.loc.gov/MARC21/slim">
        <record>
          <datafield tag="852" ind1="0" ind2=" "><subfield code="b">offsite</subfield><subfield code="h">G3122 .A85</subfield></datafield>
        </record>
      </collection></content>
      <items>
        <content><collection xmlns="http://www.loc.gov/MARC21/slim">
          <record>
            <datafield tag="876" ind1=" " ind2=" "><subfield code="a">i-54350</subfield><subfield code="p">PULTST54350</subfield><subfield code="h">Supervised Use</subfield><subfield code="t">1</subfield><subfield code="l">RECAP</subfield></datafield>
            <datafield tag="900" ind1=" " ind2=" "><subfield code="a">Shared</subfield><subfield code="b">PB</subfield></datafield>
          </record>
        </collection></content>
      </items>
    </holding></holdings>
  </bibRecord>
  <!-- Private: for its owner's patrons only. -->
  <bibRecord>
    <bib>
      <owningInstitutionId>PUL</owningInstitutionId>
      <owningInstitutionBibId>demo-7</owningInstitutionBibId>
      <content><collection xmlns="http://www.loc.gov/MARC21/slim">
        <record>
          <leader>00000nam a2200000 a 4500</leader>
          <controlfield tag="001">demo-7</controlfield>
          <controlfield tag="008">200101s1931    xx                  eng d</controlfield>
          <datafield tag="110" ind1="2" ind2=" "><subfield code="a">Reading Room Committee</subfield></datafield>
          <datafield tag="245" ind1="1" ind2="0"><subfield code="a">Minutes of the reading room committee</subfield></datafield>
          <datafield tag="260" ind1=" " ind2=" "><subfield code="a">Princeton</subfield><subfield code="b">The Committee</subfield><subfield code="c">1931</subfield></datafield>
          <datafield tag="650" ind1=" " ind2="0"><subfield code="a">Library administration</subfield></datafield>
        </record>
      </collection></content>
    </bib>
    <holdings><holding>
      <owningInstitutionHoldingsId>h-7</owningInstitutionHoldingsId>
      <content><collection xmlns="http://www.loc.gov/MARC21/slim">
        <record>
          <datafield tag="852" ind1="0" ind2=" "><subfield code="b">offsite</subfield><subfield code="h">Z675 .M56</subfield></datafield>
        </record>
      </collection></content>
      <items>
        <content><collection xmlns="http://www.loc.gov/MARC21/slim">
          <record>
            <datafield tag="876" ind1=" " ind2=" "><subfield code="a">i-54360</subfield><subfield code="p">PULTST54360</subfield><subfield code="h"></subfield><subfield code="t">1</subfield><subfield code="l">RECAP</subfield></datafield>
            <datafield tag="900" ind1=" " ind2=" "><subfield code="a">Private</subfield><subfield code="b">PA</subfield></datafield>
          </record>
        </collection></content>
      </items>
    </holding></holdings>
  </bibRecord>
  <bibRecord>
    <bib>
      <owningInstitutionId>PUL</owningInstitutionId>
      <owningInstitutionBibId>demo-8</owningInstitutionBibId>
      <content><collection xmlns="http://www.loc.gov/MARC21/slim">
        <record>
          <leader>00000nam a2200000 a 4500</leader>
          <controlfield tag="001">demo-8</controlfield>
          <controlfield tag="008">200101s1974    xx                  fre d</controlfield>
          <datafield tag="110" ind1="2" ind2=" "><subfield code="a">Société des côtes et des îles</subfield></datafield>
          <datafield tag="245" ind1="1" ind2="0"><subfield code="a">Études sur les marées de l'Atlantique</subfield></datafield>
          <datafield tag="260" ind1=" " ind2=" "><subfield code="a">Brest</subfield><subfield code="b">Éditions du Goéland</subfield><subfield code="c">1974</subfield></datafield>
          <datafield tag="650" ind1=" " ind2="0"><subfield code="a">Tides</subfield></datafield>
        </record>
      </collection></content>
    </bib>
    <holdings><holding>
      <owningInstitutionHoldingsId>h-8</owningInstitutionHoldingsId>
      <content><collection xmlns="http://www.loc.gov/MARC21/slim">
        <record>
          <datafield tag="852" ind1="0" ind2=" "><subfield code="b">offsite</subfield><subfield code="h">GC309 .E88</subfield></datafield>
        </record>
      </collection></content>
      <items>
        <content><collection xmlns="http://www.loc.gov/MARC21/slim">
          <record>
            <datafield tag="876" ind1=" " ind2=" "><subfield code="a">i-54370</subfield><subfield code="p">PULTST54370</subfield><subfield code="h"></subfield><subfield code="t">1</subfield><subfield code="l">RECAP</subfield></datafield>
            <datafield tag="900" ind1=" " ind2=" "><subfield code="a">Open</subfield><subfield code="b">PA</subfield></datafield>
          </record>
        </collection></content>
      </items>
    </holding></holdings>
  </bibRecord>
  <!-- Incomplete: its owner has not yet given it a collection group. -->
  <bibRecord>
    <bib>
      <owningInstitutionId>PUL</owningInstitutionId>
      <owningInstitutionBibId>demo-9</owningInstitutionBibId>
      <content><collection xmlns="http://www.loc.gov/MARC21/slim">
        <record>
          <leader>00000nam a2200000 a 4500</leader>
          <controlfield tag="001">demo-9</controlfield>
          <controlfield tag="008">200101s1920    xx                  eng d</controlfield>
          <datafield tag="245" ind1="0" ind2="0"><subfield code="a">Papers found in an attic</subfield></datafield>
          <datafield tag="260" ind1=" " ind2=" "><subfield code="c">1920</subfield></datafield>
          <datafield tag="650" ind1=" " ind2="0"><subfield code="a">Manuscripts</subfield></datafield>
        </record>
      </collection></content>
    </bib>
    <holdings><holding>
      <owningInstitutionHoldingsId>h-9</owningInstitutionHoldingsId>
      <content><collection xmlns="http://www.loc.gov/MARC21/slim">
        <record>
          <datafield tag="852" ind1="0" ind2=" "><subfield code="b">offsite</subfield><subfield code="h">CD3029 .P37</subfield></datafield>
        </record>
      </collection></content>
      <items>
        <content><collection xmlns="http://www.loc.gov/MARC21/slim">
          <record>
            <datafield tag="876" ind1=" " ind2=" "><subfield code="a">i-54380</subfield><subfield code="p">PULTST54380</subfield><subfield code="h"></subfield><subfield code="t">1</subfield><subfield code="l">RECAP</subfield></datafield>
            <datafield tag="900" ind1=" " ind2=" "><subfield code="a">NA</subfield><subfield code="b">PA</subfield></datafield>
          </record>
        </collection></content>
      </items>
    </holding></holdings>
  </bibRecord>
  <!-- Held Shared by two partners: see PULTST54323. -->
  <bibRecord>
    <bib>
      <owningInstitutionId>CUL</owningInstitutionId>
      <owningInstitutionBibId>demo-10</owningInstitutionBibId>
      <content><collection xmlns="http://www.loc.gov/MARC21/slim">
        <record>
          <leader>00000nam a2200000 a 4500</leader>
          <controlfield tag="001">demo-10</controlfield>
          <controlfield tag="008">200101s2009    xx                  eng d</controlfield>
          <datafield tag="020" ind1=" " ind2=" "><subfield code="a">9780000000019</subfield></datafield>
          <datafield tag="110" ind1="2" ind2=" "><subfield code="a">Harbour Survey Office</subfield></datafield>
          <datafield tag="245" ind1="1" ind2="2"><subfield code="a">A field guide to tide pools</subfield></datafield>
          <datafield tag="260" ind1=" " ind2=" "><subfield code="a">Boston</subfield><subfield code="b">Saltmarsh Press</subfield><subfield code="c">2009</subfield></datafield>
          <datafield tag="650" ind1=" " ind2="0"><subfield code="a">Tide pool ecology</subfield></datafield>
        </record>
      </collection></content>
    </bib>
    <holdings><holding>
      <owningInstitutionHoldingsId>h-10</owningInstitutionHoldingsId>
      <content><collection xmlns="http://www.loc.gov/MARC21/slim">
        <record>
          <datafield tag="852" ind1="0" ind2=" "><subfield code="b">offsite</subfield><subfield code="h">QH541.5.S35 F54</subfield></datafield>
        </record>
      </collection></content>
      <items>
        <content><collection xmlns="http://www.loc.gov/MARC21/slim">
          <record>
            <datafield tag="876" ind1=" " ind2=" "><subfield code="a">i-10001</subfield><subfield code="p">CULTST10001</subfield><subfield code="h">In Library Use</subfield><subfield code="t">1</subfield><subfield code="l">RECAP</subfield></datafield>
            <datafield tag="900" ind1=" " ind2=" "><subfield code="a">Shared</subfield><subfield code="b">CU</subfield></datafield>
          </record>
        </collection></content>
      </items>
    </holding></holdings>
  </bibRecord>
  <bibRecord>
    <bib>
      <owningInstitutionId>CUL</owningInstitutionId>
      <owningInstitutionBibId>demo-11</owningInstitutionBibId>
      <content><collection xmlns="http://www.loc.gov/MARC21/slim">
        <record>
          <leader>00000nam a2200000 a 4500</leader>
          <controlfield tag="001">demo-11</controlfield>
          <controlfield tag="008">200101s1998    xx                  eng d</controlfield>
          <datafield tag="020" ind1=" " ind2=" "><subfield code="a">9780000000033</subfield></datafield>
          <datafield tag="110" ind1="2" ind2=" "><subfield code="a">Institute of Spans</subfield></datafield>
          <datafield tag="245" ind1="1" ind2="0"><subfield code="a">Bridges of rope and iron</subfield></datafield>
          <datafield tag="260" ind1=" " ind2=" "><subfield code="a">New York</subfield><subfield code="b">Keystone Books</subfield><subfield code="c">1998</subfield></datafield>
          <datafield tag="650" ind1=" " ind2="0"><subfield code="a">Bridges</subfield></datafield>
        </record>
      </collection></content>
    </bib>
    <holdings><holding>
      <owningInstitutionHoldingsId>h-11</owningInstitutionHoldingsId>
      <content><collection xmlns="http://www.loc.gov/MARC21/slim">
        <record>
          <datafield tag="852" ind1="0" ind2=" "><subfield code="b">offsite</subfield><subfield code="h">TG15 .B75 1998</subfield></datafield>
        </record>
      </collection></content>
      <items>
        <content><collection xmlns="http://www.loc.gov/MARC21/slim">
          <record>
            <datafield tag="876" ind1=" " ind2=" "><subfield code="a">i-10002</subfield><subfield code="p">CULTST10002</subfield><subfield code="h"></subfield><subfield code="t">1</subfield><subfield code="l">RECAP</subfield></datafield>
            <datafield tag="900" ind1=" " ind2=" "><subfield code="a">Shared</subfield><subfield code="b">CU</subfield></datafield>
          </record>
        </collection></content>
      </items>
    </holding></holdings>
  </bibRecord>
  <bibRecord>
    <bib>
      <owningInstitutionId>CUL</owningInstitutionId>
      <owningInstitutionBibId>demo-12</owningInstitutionBibId>
      <content><collection xmlns="http://www.loc.gov/MARC21/slim">
        <record>
          <leader>00000nam a2200000 a 4500</leader>
          <controlfield tag="001">demo-12</controlfield>
          <controlfield tag="008">200101s1985    xx                  eng d</controlfield>
          <datafield tag="020" ind1=" " ind2=" "><subfield code="a">9780000000040</subfield></datafield>
          <datafield tag="110" ind1="2" ind2=" "><subfield code="a">Society for Interior Architecture</subfield></datafield>
          <datafield tag="245" ind1="1" ind2="0"><subfield code="a">Staircases :</subfield><subfield code="b">measured drawings</subfield></datafield>
          <datafield tag="260" ind1=" " ind2=" "><subfield code="a">Chicago</subfield><subfield code="b">Newel Editions</subfield><subfield code="c">1985</subfield></datafield>
          <datafield tag="650" ind1=" " ind2="0"><subfield code="a">Staircases</subfield></datafield>
        </record>
      </collection></content>
    </bib>
    <holdings><holding>
      <owningInstitutionHoldingsId>h-12</owningInstitutionHoldingsId>
      <content><collection xmlns="http://www.loc.gov/MARC21/slim">
        <record>
          <datafield tag="852" ind1="0" ind2=" "><subfield code="b">offsite</subfield><subfield code="h">NA3060 .S73</subfield></datafield>
        </record>
      </collection></content>
      <items>
        <content><collection xmlns="http://www.loc.gov/MARC21/slim">
          <record>
            <datafield tag="876" ind1=" " ind2=" "><subfield code="a">i-10003</subfield><subfield code="p">CULTST10003</subfield><subfield code="h">In Library Use</subfield><subfield code="t">1</subfield><subfield code="l">RECAP</subfield></datafield>
            <datafield tag="900" ind1=" " ind2=" "><subfield code="a">Shared</subfield><subfield code="b">AR</subfield></datafield>
          </record>
        </collection></content>
      </items>
    </holding></holdings>
  </bibRecord>
  <bibRecord>
    <bib>
      <owningInstitutionId>CUL</owningInstitutionId>
      <owningInstitutionBibId>demo-13</owningInstitutionBibId>
      <content><collection xmlns="http://www.loc.gov/MARC21/slim">
        <record>
          <leader>00000nam a2200000 a 4500</leader>
          <controlfield tag="001">demo-13</controlfield>
          <controlfield tag="008">200101s1926    xx                  ger d</controlfield>
          <datafield tag="110" ind1="2" ind2=" "><subfield code="a">Verein für Wegebau</subfield></datafield>
          <datafield tag="245" ind1="1" ind2="0"><subfield code="a">Über Brücken und Straßen im Gebirge</subfield></datafield>
          <datafield tag="260" ind1=" " ind2=" "><subfield code="a">Zürich</subfield><subfield code="b">Passhöhe Verlag</subfield><subfield code="c">1926</subfield></datafield>
          <datafield tag="650" ind1=" " ind2="0"><subfield code="a">Mountain roads</subfield></datafield>
        </record>
      </collection></content>
    </bib>
    <holdings><holding>
      <owningInstitutionHoldingsId>h-13</owningInstitutionHoldingsId>
      <content><collection xmlns="http://www.loc.gov/MARC21/slim">
        <record>
          <datafield tag="852" ind1="0" ind2=" "><subfield code="b">offsite</subfield><subfield code="h">TE153 .U24</subfield></datafield>
        </record>
      </collection></content>
      <items>
        <content><collection xmlns="http://www.loc.gov/MARC21/slim">
          <record>
            <datafield tag="876" ind1=" " ind2=" "><subfield code="a">i-10004</subfield><subfield code="p">CULTST10004</subfield><subfield code="h"></subfield><subfield code="t">1</subfield><subfield code="l">RECAP</subfield></datafield>
            <datafield tag="900" ind1=" " ind2=" "><subfield code="a">Open</subfield><subfield code="b">CU</subfield></datafield>
          </record>
        </collection></content>
      </items>
    </holding></holdings>
  </bibRecord>
  <bibRecord>
    <bib>
      <owningInstitutionId>CUL</owningInstitutionId>
      <owningInstitutionBibId>demo-14</owningInstitutionBibId>
      <content><collection xmlns="http://www.loc.gov/MARC21/slim">
        <record>
          <leader>00000nam a2200000 a 4500</leader>
          <controlfield tag="001">demo-14</controlfield>
          <controlfield tag="008">200101s1968    xx                  rus d</controlfield>
          <datafield tag="110" ind1="2" ind2=" "><subfield code="a">Общество любителей маяков</subfield></datafield>
          <datafield tag="245" ind1="1" ind2="0"><subfield code="a">Маяки Белого моря</subfield></datafield>
          <datafield tag="260" ind1=" " ind2=" "><subfield code="a">Архангельск</subfield><subfield code="b">Северный берег</subfield><subfield code="c">1968</subfield></datafield>
          <datafield tag="650" ind1=" " ind2="0"><subfield code="a">Lighthouses</subfield></datafield>
        </record>
      </collection></content>
    </bib>
    <holdings><holding>
      <owningInstitutionHoldingsId>h-14</owningInstitutionHoldingsId>
      <content><collection xmlns="http://www.loc.gov/MARC21/slim">
        <record>
          <datafield tag="852" ind1="0" ind2=" "><subfield code="b">offsite</subfield><subfield code="h">VK1185 .M39</subfield></datafield>
        </record>
      </collection></content>
      <items>
        <content><collection xmlns="http://www.loc.gov/MARC21/slim">
          <record>
            <datafield tag="876" ind1=" " ind2=" "><subfield code="a">i-10005</subfield><subfield code="p">CULTST10005</subfield><subfield code="h"></subfield><subfield code="t">1</subfield><subfield code="l">RECAP</subfield></datafield>
            <datafield tag="900" ind1=" " ind2=" "><subfield code="a">Shared</subfield><subfield code="b">CU</subfield></datafield>
          </record>
        </collection></content>
      </items>
    </holding></holdings>
  </bibRecord>
  <bibRecord>
    <bib>
      <owningInstitutionId>CUL</owningInstitutionId>
      <owningInstitutionBibId>demo-15</owningInstitutionBibId>
      <content><collection xmlns="http://www.loc.gov/MARC21/slim">
        <record>
          <leader>00000nam a2200000 a 4500</leader>
          <controlfield tag="001">demo-15</controlfield>
          <controlfield tag="008">200101s1912    xx                  eng d</controlfield>
          <datafield tag="245" ind1="0" ind2="0"><subfield code="a">Sketches for an unbuilt library</subfield></datafield>
          <datafield tag="260" ind1=" " ind2=" "><subfield code="a">New York</subfield><subfield code="b">Privately printed</subfield><subfield code="c">1912</subfield></datafield>
          <datafield tag="650" ind1=" " ind2="0"><subfield code="a">Library architecture</subfield></datafield>
        </record>
      </collection></content>
    </bib>
    <holdings><holding>
      <owningInstitutionHoldingsId>h-15</owningInstitutionHoldingsId>
      <content><collection xmlns="http://www.loc.gov/MARC21/slim">
        <record>
          <datafield tag="852" ind1="0" ind2=" "><subfield code="b">offsite</subfield><subfield code="h">NA2700 .S54</subfield></datafield>
        </record>
      </collection></content>
      <items>
        <content><collection xmlns="http://www.loc.gov/MARC21/slim">
          <record>
            <datafield tag="876" ind1=" " ind2=" "><subfield code="a">i-10006</subfield><subfield code="p">CULTST10006</subfield><subfield code="h">Supervised Use</subfield><subfield code="t">1</subfield><subfield code="l">RECAP</subfield></datafield>
            <datafield tag="900" ind1=" " ind2=" "><subfield code="a">Private</subfield><subfield code="b">AR</subfield></datafield>
          </record>
        </collection></content>
      </items>
    </holding></holdings>
  </bibRecord>
  <!-- A serial. -->
  <bibRecord>
    <bib>
      <owningInstitutionId>NYPL</owningInstitutionId>
      <owningInstitutionBibId>demo-16</owningInstitutionBibId>
      <content><collection xmlns="http://www.loc.gov/MARC21/slim">
        <record>
          <leader>00000nas a2200000 a 4500</leader>
          <controlfield tag="001">demo-16</controlfield>
          <controlfield tag="008">200101d19501954xx                  eng d</controlfield>
          <datafield tag="022" ind1=" " ind2=" "><subfield code="a">0000-0019</subfield></datafield>
          <datafield tag="110" ind1="2" ind2=" "><subfield code="a">Rooftop Observers Association</subfield></datafield>
          <datafield tag="245" ind1="1" ind2="4"><subfield code="a">The almanac of urban weather</subfield></datafield>
          <datafield tag="260" ind1=" " ind2=" "><subfield code="a">New York</subfield><subfield code="b">The Association</subfield><subfield code="c">1950-1954</subfield></datafield>
          <datafield tag="650" ind1=" " ind2="0"><subfield code="a">Urban climatology</subfield></datafield>
        </record>
      </collection></content>
    </bib>
    <holdings><holding>
      <owningInstitutionHoldingsId>h-16</owningInstitutionHoldingsId>
      <content><collection xmlns="http://www.loc.gov/MARC21/slim">
        <record>
          <datafield tag="852" ind1="8" ind2=" "><subfield code="b">offsite</subfield><subfield code="h">JSP 50-12</subfield></datafield>
          <datafield tag="866" ind1=" " ind2="0"><subfield code="a">v. 1 (1950)-v. 5 (1954)</subfield></datafield>
        </record>
      </collection></content>
      <items>
        <content><collection xmlns="http://www.loc.gov/MARC21/slim">
          <record>
            <datafield tag="876" ind1=" " ind2=" "><subfield code="a">i-20001</subfield><subfield code="p">NYPLTST20001</subfield><subfield code="h">In Library Use</subfield><subfield code="t">1</subfield><subfield code="3">v. 1 (1950)</subfield><subfield code="l">RECAP</subfield></datafield>
            <datafield tag="900" ind1=" " ind2=" "><subfield code="a">Shared</subfield><subfield code="b">NA</subfield></datafield>
          </record>
          <record>
            <datafield tag="876" ind1=" " ind2=" "><subfield code="a">i-20002</subfield><subfield code="p">NYPLTST20002</subfield><subfield code="h">In Library Use</subfield><subfield code="t">1</subfield><subfield code="3">v. 2 (1951)</subfield><subfield code="l">RECAP</subfield></datafield>
            <datafield tag="900" ind1=" " ind2=" "><subfield code="a">Shared</subfield><subfield code="b">NA</subfield></datafield>
          </record>
          <record>
            <datafield tag="876" ind1=" " ind2=" "><subfield code="a">i-20003</subfield><subfield code="p">NYPLTST20003</subfield><subfield code="h">In Library Use</subfield><subfield code="t">1</subfield><subfield code="3">v. 3 (1952)</subfield><subfield code="l">RECAP</subfield></datafield>
            <datafield tag="900" ind1=" " ind2=" "><subfield code="a">Shared</subfield><subfield code="b">NA</subfield></datafield>
          </record>
          <record>
            <datafield tag="876" ind1=" " ind2=" "><subfield code="a">i-20004</subfield><subfield code="p">NYPLTST20004</subfield><subfield code="h">In Library Use</subfield><subfield code="t">1</subfield><subfield code="3">v. 4 (1953)</subfield><subfield code="l">RECAP</subfield></datafield>
            <datafield tag="900" ind1=" " ind2=" "><subfield code="a">Shared</subfield><subfield code="b">NA</subfield></datafield>
          </record>
          <record>
            <datafield tag="876" ind1=" " ind2=" "><subfield code="a">i-20005</subfield><subfield code="p">NYPLTST20005</subfield><subfield code="h">In Library Use</subfield><subfield code="t">1</subfield><subfield code="3">v. 5 (1954)</subfield><subfield code="l">RECAP</subfield></datafield>
            <datafield tag="900" ind1=" " ind2=" "><subfield code="a">Shared</subfield><subfield code="b">NA</subfield></datafield>
          </record>
        </collection></content>
      </items>
    </holding></holdings>
  </bibRecord>
  <bibRecord>
    <bib>
      <owningInstitutionId>NYPL</owningInstitutionId>
      <owningInstitutionBibId>demo-17</owningInstitutionBibId>
      <content><collection xmlns="http://www.loc.gov/MARC21/slim">
        <record>
          <leader>00000nam a2200000 a 4500</leader>
          <controlfield tag="001">demo-17</controlfield>
          <controlfield tag="008">200101s1979    xx                  eng d</controlfield>
          <datafield tag="020" ind1=" " ind2=" "><subfield code="a">9780000000057</subfield></datafield>
          <datafield tag="245" ind1="0" ind2="0"><subfield code="a">Street songs of the five boroughs</subfield></datafield>
          <datafield tag="260" ind1=" " ind2=" "><subfield code="a">New York</subfield><subfield code="b">Stoop Music</subfield><subfield code="c">1979</subfield></datafield>
          <datafield tag="650" ind1=" " ind2="0"><subfield code="a">Folk songs</subfield></datafield>
        </record>
      </collection></content>
    </bib>
    <holdings><holding>
      <owningInstitutionHoldingsId>h-17</owningInstitutionHoldingsId>
      <content><collection xmlns="http://www.loc.gov/MARC21/slim">
        <record>
          <datafield tag="852" ind1="8" ind2=" "><subfield code="b">offsite</subfield><subfield code="h">JMF 79-204</subfield></datafield>
        </record>
      </collection></content>
      <items>
        <content><collection xmlns="http://www.loc.gov/MARC21/slim">
          <record>
            <datafield tag="876" ind1=" " ind2=" "><subfield code="a">i-20010</subfield><subfield code="p">NYPLTST20010</subfield><subfield code="h"></subfield><subfield code="t">1</subfield><subfield code="l">RECAP</subfield></datafield>
            <datafield tag="900" ind1=" " ind2=" "><subfield code="a">Shared</subfield><subfield code="b">NA</subfield></datafield>
          </record>
        </collection></content>
      </items>
    </holding></holdings>
  </bibRecord>
  <bibRecord>
    <bib>
      <owningInstitutionId>NYPL</owningInstitutionId>
      <owningInstitutionBibId>demo-18</owningInstitutionBibId>
      <content><collection xmlns="http://www.loc.gov/MARC21/slim">
        <record>
          <leader>00000nam a2200000 a 4500</leader>
          <controlfield tag="001">demo-18</controlfield>
          <controlfield tag="008">200101s1947    xx                  spa d</controlfield>
          <datafield tag="110" ind1="2" ind2=" "><subfield code="a">Asociación de Cocineras del Puerto</subfield></datafield>
          <datafield tag="245" ind1="1" ind2="0"><subfield code="a">Cocina de los años difíciles</subfield></datafield>
          <datafield tag="260" ind1=" " ind2=" "><subfield code="a">Cádiz</subfield><subfield code="b">Ediciones del Fogón</subfield><subfield code="c">1947</subfield></datafield>
          <datafield tag="650" ind1=" " ind2="0"><subfield code="a">Cooking, Spanish</subfield></datafield>
        </record>
      </collection></content>
    </bib>
    <holdings><holding>
      <owningInstitutionHoldingsId>h-18</owningInstitutionHoldingsId>
      <content><collection xmlns="http://www.loc.gov/MARC21/slim">
        <record>
          <datafield tag="852" ind1="8" ind2=" "><subfield code="b">offsite</subfield><subfield code="h">JSE 47-88</subfield></datafield>
        </record>
      </collection></content>
      <items>
        <content><collection xmlns="http://www.loc.gov/MARC21/slim">
          <record>
            <datafield tag="876" ind1=" " ind2=" "><subfield code="a">i-20011</subfield><subfield code="p">NYPLTST20011</subfield><subfield code="h"></subfield><subfield code="t">1</subfield><subfield code="l">RECAP</subfield></datafield>
            <datafield tag="900" ind1=" " ind2=" "><subfield code="a">Open</subfield><subfield code="b">NA</subfield></datafield>
          </record>
        </collection></content>
      </items>
    </holding></holdings>
  </bibRecord>
  <bibRecord>
    <bib>
      <owningInstitutionId>NYPL</owningInstitutionId>
      <owningInstitutionBibId>demo-19</owningInstitutionBibId>
      <content><collection xmlns="http://www.loc.gov/MARC21/slim">
        <record>
          <leader>00000nam a2200000 a 4500</leader>
          <controlfield tag="001">demo-19</controlfield>
          <controlfield tag="008">200101s1899    xx                  eng d</controlfield>
          <datafield tag="245" ind1="0" ind2="0"><subfield code="a">Playbills of the ferry theatres</subfield></datafield>
          <datafield tag="260" ind1=" " ind2=" "><subfield code="a">New York</subfield><subfield code="b">Gangway Printers</subfield><subfield code="c">1899</subfield></datafield>
          <datafield tag="650" ind1=" " ind2="0"><subfield code="a">Playbills</subfield></datafield>
        </record>
      </collection></content>
    </bib>
    <holdings><holding>
      <owningInstitutionHoldingsId>h-19</owningInstitutionHoldingsId>
      <content><collection xmlns="http://www.loc.gov/MARC21/slim">
        <record>
          <datafield tag="852" ind1="8" ind2=" "><subfield code="b">offsite</subfield><subfield code="h">MWEZ 99-3</subfield></datafield>
        </record>
      </collection></content>
      <items>
        <content><collection xmlns="http://www.loc.gov/MARC21/slim">
          <record>
            <datafield tag="876" ind1=" " ind2=" "><subfield code="a">i-20012</subfield><subfield code="p">NYPLTST20012</subfield><subfield code="h">Supervised Use</subfield><subfield code="t">1</subfield><subfield code="l">RECAP</subfield></datafield>
            <datafield tag="900" ind1=" " ind2=" "><subfield code="a">Private</subfield><subfield code="b">NA</subfield></datafield>
          </record>
        </collection></content>
      </items>
    </holding></holdings>
  </bibRecord>
  <bibRecord>
    <bib>
      <owningInstitutionId>HL</owningInstitutionId>
      <owningInstitutionBibId>demo-20</owningInstitutionBibId>
      <content><collection xmlns="http://www.loc.gov/MARC21/slim">
        <record>
          <leader>00000nam a2200000 a 4500</leader>
          <controlfield tag="001">demo-20</controlfield>
          <controlfield tag="008">200101s2015    xx                  eng d</controlfield>
          <datafield tag="020" ind1=" " ind2=" "><subfield code="a">9780000000064</subfield></datafield>
          <datafield tag="110" ind1="2" ind2=" "><subfield code="a">Alpine Measurement Circle</subfield></datafield>
          <datafield tag="245" ind1="1" ind2="0"><subfield code="a">Glaciers and their diaries</subfield></datafield>
          <datafield tag="260" ind1=" " ind2=" "><subfield code="a">Cambridge</subfield><subfield code="b">Moraine House</subfield><subfield code="c">2015</subfield></datafield>
          <datafield tag="650" ind1=" " ind2="0"><subfield code="a">Glaciers</subfield></datafield>
        </record>
      </collection></content>
    </bib>
    <holdings><holding>
      <owningInstitutionHoldingsId>h-20</owningInstitutionHoldingsId>
      <content><collection xmlns="http://www.loc.gov/MARC21/slim">
        <record>
          <datafield tag="852" ind1="0" ind2=" "><subfield code="b">offsite</subfield><subfield code="h">GB2403 .G53 2015</subfield></datafield>
        </record>
      </collection></content>
      <items>
        <content><collection xmlns="http://www.loc.gov/MARC21/slim">
          <record>
            <datafield tag="876" ind1=" " ind2=" "><subfield code="a">i-30001</subfield><subfield code="p">HLTST30001</subfield><subfield code="h"></subfield><subfield code="t">1</subfield><subfield code="l">HD</subfield></datafield>
            <datafield tag="900" ind1=" " ind2=" "><subfield code="a">Shared</subfield><subfield code="b">HD</subfield></datafield>
          </record>
        </collection></content>
      </items>
    </holding></holdings>
  </bibRecord>
  <bibRecord>
    <bib>
      <owningInstitutionId>HL</owningInstitutionId>
      <owningInstitutionBibId>demo-21</owningInstitutionBibId>
      <content><collection xmlns="http://www.loc.gov/MARC21/slim">
        <record>
          <leader>00000nam a2200000 a 4500</leader>
          <controlfield tag="001">demo-21</controlfield>
          <controlfield tag="008">200101s1983    xx                  jpn d</controlfield>
          <datafield tag="110" ind1="2" ind2=" "><subfield code="a">灯台研究会</subfield></datafield>
          <datafield tag="245" ind1="1" ind2="0"><subfield code="a">日本の灯台と海の道</subfield></datafield>
          <datafield tag="260" ind1=" " ind2=" "><subfield code="a">東京</subfield><subfield code="b">海風書房</subfield><subfield code="c">1983</subfield></datafield>
          <datafield tag="650" ind1=" " ind2="0"><subfield code="a">Lighthouses</subfield></datafield>
        </record>
      </collection></content>
    </bib>
    <holdings><holding>
      <owningInstitutionHoldingsId>h-21</owningInstitutionHoldingsId>
      <content><collection xmlns="http://www.loc.gov/MARC21/slim">
        <record>
          <datafield tag="852" ind1="0" ind2=" "><subfield code="b">offsite</subfield><subfield code="h">VK1207 .N54</subfield></datafield>
        </record>
      </collection></content>
      <items>
        <content><collection xmlns="http://www.loc.gov/MARC21/slim">
          <record>
            <datafield tag="876" ind1=" " ind2=" "><subfield code="a">i-30002</subfield><subfield code="p">HLTST30002</subfield><subfield code="h"></subfield><subfield code="t">1</subfield><subfield code="l">HD</subfield></datafield>
            <datafield tag="900" ind1=" " ind2=" "><subfield code="a">Shared</subfield><subfield code="b">HD</subfield></datafield>
          </record>
        </collection></content>
      </items>
    </holding></holdings>
  </bibRecord>
  <bibRecord>
    <bib>
      <owningInstitutionId>HL</owningInstitutionId>
      <owningInstitutionBibId>demo-22</owningInstitutionBibId>
      <content><collection xmlns="http://www.loc.gov/MARC21/slim">
        <record>
          <leader>00000nam a2200000 a 4500</leader>
          <controlfield tag="001">demo-22</controlfield>
          <controlfield tag="008">200101s1903    xx                  eng d</controlfield>
          <datafield tag="110" ind1="2" ind2=" "><subfield code="a">Riggers Benevolent Society</subfield></datafield>
          <datafield tag="245" ind1="1" ind2="2"><subfield code="a">A dictionary of knots and hitches</subfield></datafield>
          <datafield tag="260" ind1=" " ind2=" "><subfield code="a">Salem</subfield><subfield code="b">Marlinspike Press</subfield><subfield code="c">1903</subfield></datafield>
          <datafield tag="650" ind1=" " ind2="0"><subfield code="a">Knots and splices</subfield></datafield>
        </record>
      </collection></content>
    </bib>
    <holdings><holding>
      <owningInstitutionHoldingsId>h-22</owningInstitutionHoldingsId>
      <content><collection xmlns="http://www.loc.gov/MARC21/slim">
        <record>
          <datafield tag="852" ind1="0" ind2=" "><subfield code="b">offsite</subfield><subfield code="h">VM533 .D53</subfield></datafield>
          <datafield tag="866" ind1=" " ind2="0"><subfield code="a">v. 1-2</subfield></datafield>
        </record>
      </collection></content>
      <items>
        <content><collection xmlns="http://www.loc.gov/MARC21/slim">
          <record>
            <datafield tag="876" ind1=" " ind2=" "><subfield code="a">i-30003</subfield><subfield code="p">HLTST30003</subfield><subfield code="h"></subfield><subfield code="t">1</subfield><subfield code="3">v. 1 (A-L)</subfield><subfield code="l">HD</subfield></datafield>
            <datafield tag="900" ind1=" " ind2=" "><subfield code="a">Open</subfield><subfield code="b">HD</subfield></datafield>
          </record>
          <record>
            <datafield tag="876" ind1=" " ind2=" "><subfield code="a">i-30004</subfield><subfield code="p">HLTST30004</subfield><subfield code="h"></subfield><subfield code="t">1</subfield><subfield code="3">v. 2 (M-Z)</subfield><subfield code="l">HD</subfield></datafield>
            <datafield tag="900" ind1=" " ind2=" "><subfield code="a">Open</subfield><subfield code="b">HD</subfield></datafield>
          </record>
        </collection></content>
      </items>
    </holding></holdings>
  </bibRecord>
</bibRecords>
